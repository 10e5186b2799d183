//! `crosslogin doctor`.

use anyhow::ensure;
use crosslogin_protocol::text::printable;

use crate::{flags::Serve, operate::print};

pub(crate) async fn run(flags: Serve) -> anyhow::Result<()> {
    let findings = flags.builder()?.diagnose().await?;
    let mut outcomes = Vec::from_iter(
        findings.into_iter().map(|finding| (finding.subject, finding.detail, finding.remedy)),
    );
    outcomes.extend(flags.setup.read().transpose().map(|setup| match setup {
        Ok(_) => ("set-up file", "it can be read".into(), None),
        Err(error) => {
            let remedy = "Correct the file, or the server will not start.";
            ("set-up file", printable(&error.root_cause().to_string()), Some(remedy.into()))
        }
    }));
    for (subject, detail, remedy) in &outcomes {
        match remedy {
            None => print(format!("ok    {subject}: {detail}"))?,
            Some(remedy) => print(format!("FAIL  {subject}: {detail}\n      {remedy}"))?,
        }
    }
    let failures = outcomes.iter().filter(|(_, _, remedy)| remedy.is_some()).count();
    ensure!(failures == 0, "{failures} of {} checks failed", outcomes.len());
    Ok(())
}

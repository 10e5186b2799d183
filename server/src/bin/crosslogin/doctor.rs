//! `crosslogin doctor`.

use anyhow::ensure;

use crate::{flags::Serve, operate::print};

pub(crate) async fn run(flags: Serve) -> anyhow::Result<()> {
    let findings = flags.builder()?.diagnose().await?;
    for finding in &findings {
        let subject = finding.subject;
        let detail = &finding.detail;
        match &finding.remedy {
            None => print(format!("ok    {subject}: {detail}"))?,
            Some(remedy) => print(format!("FAIL  {subject}: {detail}\n      {remedy}"))?,
        }
    }
    let failures = findings.iter().filter(|finding| finding.remedy.is_some()).count();
    ensure!(failures == 0, "{failures} of {} checks failed", findings.len());
    Ok(())
}

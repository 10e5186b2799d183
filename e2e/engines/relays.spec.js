// The three relays that win without "known browsers only", and get nothing with it.

import { RELAYS } from "../browser/support/relays.js";
import { test } from "./support/fixtures.js";
import { copyLink } from "./support/steps.js";

for (const relay of RELAYS)
  for (const knownBrowsersOnly of [false, true])
    test.describe(() => {
      test.use({ knownBrowsersOnly, ignoreNear: relay.isRemote });

      test(`${relay.name} ${knownBrowsersOnly ? "gets nothing with" : "wins without"} known browsers only`, ({
        engine,
        run,
        baseURL,
      }) => {
        const attacker = {
          goto: (url) => engine.goto(url),
          link: () => copyLink(engine),
          digits: () => engine.shows("output#digits", /^\d\d$/),
          shows: (heading) => engine.shows("h2", heading),
          arrivesAt: (url) => engine.arrivesAt(url),
          evaluate: (script) => engine.evaluate(script),
        };
        return relay.play(attacker, { run, baseURL, wins: !knownBrowsersOnly });
      });
    });

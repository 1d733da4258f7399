// Starts the system's own Firefox, which Playwright drives over WebDriver BiDi.
import { firefox } from 'playwright-core';

/** These add to Playwright's own settings, so that Firefox contacts nothing by itself. */
const QUIET = {
  'app.normandy.enabled': false,
  'app.update.auto': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'browser.safebrowsing.update.enabled': false,
  'browser.topsites.contile.enabled': false,
  'dom.push.connection.enabled': false,
  'extensions.blocklist.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'messaging-system.rsexperimentloader.enabled': false,
  'network.captive-portal-service.enabled': false,
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.enabled': false,
  'toolkit.telemetry.server': '',
  'toolkit.telemetry.unified': false,
};

/** `localName` resolves to loopback. No other name resolves. */
export function launchFirefox(executablePath, localName, timeout) {
  return firefox.launch({
    channel: 'moz-firefox',
    executablePath,
    timeout,
    // A release build takes `services.settings.server` only with this variable.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
    firefoxUserPrefs: {
      ...QUIET,
      'network.dns.localDomains': localName,
      // Playwright cannot answer the question before a page is left.
      'dom.disable_beforeunload': true,
      // Firefox would wait ever longer before it opens a socket that has failed.
      'network.websocket.delay-failed-reconnects': false,
    },
  });
}

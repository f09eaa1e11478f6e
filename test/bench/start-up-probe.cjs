// Loaded before the app. It says when the window shows SERCOM_PROBE, and then what memory the app holds.
const { readFileSync } = require('node:fs');
const { app } = require('electron');

const SETTLE_MS = 3000;
const shown = (selector) => `new Promise((done) => {
  const look = () => document.querySelector(${JSON.stringify(selector)})
    ? requestAnimationFrame(() => setTimeout(done))
    : setTimeout(look, 4);
  look();
})`;
// Proportional set size, so that pages shared between the processes count once.
const megabytes = ({ pid }) =>
  /^Pss: +(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1] / 1024;

app.once('web-contents-created', (_event, contents) =>
  contents.once('dom-ready', async () => {
    await contents.executeJavaScript(shown(process.env.SERCOM_PROBE));
    const shownAt = Date.now();
    setTimeout(() => {
      const mb = app.getAppMetrics().reduce((sum, part) => sum + megabytes(part), 0);
      console.log(JSON.stringify({ shownAt, mb }));
      app.exit(0);
    }, SETTLE_MS);
  }),
);

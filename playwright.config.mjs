import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/e2e',
  tsconfig: 'test/tsconfig.json',
  timeout: 90_000,
  expect: { timeout: 15_000 },
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  projects: [
    { name: 'chromium', testIgnore: '*.desktop.spec.ts' },
    { name: 'electron', testIgnore: '*.browser.spec.ts' },
  ],
});

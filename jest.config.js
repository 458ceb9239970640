module.exports = {
  roots: ["src", "scripts"],
  testMatch: ["**/*.test.ts"],
  transform: { "\\.(ts|generated\\.js)$": "<rootDir>/scripts/jest-transform.js" },
  // No test touches the cache of whoever runs it.
  globalSetup: "<rootDir>/scripts/testing/own-cache.js",
  // Jest would leave one core idle, and most tests wait for a child process.
  maxWorkers: "100%",
  // A limit for tests that hang. No test measures time.
  testTimeout: 120_000,
};

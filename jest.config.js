module.exports = {
  roots: ["src", "scripts"],
  testMatch: ["**/*.test.ts"],
  transform: { "\\.(ts|generated\\.js)$": "<rootDir>/scripts/jest-transform.js" },
  // A limit for tests that hang. No test measures time.
  testTimeout: 120_000,
};

export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/test/installs', '<rootDir>/test/format-2/\\w+/'],
  transform: {
    '\\.ts$': ['ts-jest', { tsconfig: { module: 'commonjs', isolatedModules: true } }],
  },
  // Most tests wait for a child process, so every core gets a worker.
  maxWorkers: '100%',
  testTimeout: 240_000,
};

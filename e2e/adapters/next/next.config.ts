// The test's tables have no types.
export default { cacheComponents: true, typescript: { ignoreBuildErrors: true } };

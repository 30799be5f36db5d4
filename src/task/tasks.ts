/** The work that runs in the worker. Each task takes its options and a `TaskContext`, and is loaded when first asked for. */
export const TASKS = {
  check: async () => (await import('./check.js')).checkTask,
  checkWithArtifacts: async () => (await import('./check-with-artifacts.js')).checkWithArtifactsTask,
  explain: async () => (await import('./explain.js')).explainTask,
  prove: async () => (await import('./prove.js')).proveTask,
  certify: async () => (await import('./certificate/write.js')).certifyTask,
  verify: async () => (await import('./certificate/verify.js')).verifyTask,
  evaluate: async () => (await import('./evaluate.js')).evaluateTask,
  satisfy: async () => (await import('./solve/satisfy.js')).satisfyTask,
  claimScript: async () => (await import('./solve/claim-script.js')).claimScriptTask,
};

export type TaskName = keyof typeof TASKS;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type OptionsOf<Name extends TaskName> = Parameters<Task<Name>>[0];
export type ResultOf<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;

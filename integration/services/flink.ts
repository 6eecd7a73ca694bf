import { existsSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { classPath, freePort, HOST, INSTALL_HINT, JVM_FLAGS, run } from './machine.js';
import { type Service, startService } from './service.js';

export interface FlinkCluster {
  readonly gatewayUrl: string;
  /** Of the job manager. */
  readonly restUrl: string;
  readonly taskManagers: readonly Service[];
  /** Holds Flink's own classes, and Hive's. */
  readonly classPath: string;
  stop(): Promise<void>;
}

const HOME = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'freshet', 'flink-2.3.0');
const OPENS = ['nio', 'lang', 'lang.reflect', 'net', 'io', 'time', 'util', 'util.concurrent', 'util.concurrent.atomic']
  .map((name) => `java.${name}`)
  .concat('sun.nio.ch')
  .map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`);

const LOGGING = `rootLogger.level = INFO
rootLogger.appenderRef.console.ref = Console
appender.console.type = Console
appender.console.name = Console
`;

/** No script works these out, since the distribution on PyPI has none. */
const TASK_MANAGER_MEMORY = {
  'task.heap.size': '384m',
  'task.off-heap.size': '0m',
  'framework.heap.size': '128m',
  'framework.off-heap.size': '128m',
  'managed.size': '2048m',
  'network.min': '192m',
  'network.max': '192m',
  'jvm-metaspace.size': '256m',
  'jvm-overhead.min': '192m',
  'jvm-overhead.max': '192m',
};

function settings(rpcPort: number, restPort: number, gatewayPort: number): object {
  const hosts = ['jobmanager.rpc.address', 'jobmanager.bind-host', 'taskmanager.host', 'taskmanager.bind-host'];
  const endpoints = ['rest', 'sql-gateway.endpoint.rest'].flatMap((it) => [`${it}.address`, `${it}.bind-address`]);
  return {
    ...Object.fromEntries([...hosts, ...endpoints].map((key) => [key, HOST])),
    ...Object.fromEntries(
      Object.entries(TASK_MANAGER_MEMORY).map(([key, size]) => [`taskmanager.memory.${key}`, size]),
    ),
    'jobmanager.rpc.port': rpcPort,
    'rest.port': restPort,
    'sql-gateway.endpoint.rest.port': gatewayPort,
    'execution.target': 'remote',
    'taskmanager.numberOfTaskSlots': 4,
    'taskmanager.cpu.cores': 1,
    'taskmanager.load-balance.mode': 'SLOTS',
    'taskmanager.network.sort-shuffle.min-buffers': 32,
    'taskmanager.memory.framework.off-heap.batch-shuffle.size': '32m',
    // A killed task manager is missed at the second heartbeat that cannot be delivered.
    'heartbeat.interval': '1 s',
    'pekko.ask.timeout': '60 s',
  };
}

/** Starts a job manager, two task managers and a SQL Gateway as local processes, with Kafka, JDBC and the bridges. */
export async function startFlink(): Promise<FlinkCluster> {
  if (!existsSync(HOME)) throw new Error(`Flink is not installed. ${INSTALL_HINT}`);
  const bridges = await run(['bash', fileURLToPath(new URL('install/flink-bridge.sh', import.meta.url))]);
  // As in Flink's scripts, what is added to its lib folder comes before its own classes.
  const added = bridges.trim().split('\n');
  const jars = [...added.map((folder) => join(folder, '*')), classPath('flink'), join(HOME, 'lib', '*')];
  const [rpcPort, restPort, gatewayPort] = [await freePort(), await freePort(), await freePort()];

  const start = (name: string, main: string, ready: RegExp): Promise<Service> =>
    startService(
      `flink-${name}`,
      async (folder) => {
        const all = { ...settings(rpcPort, restPort, gatewayPort), 'io.tmp.dirs': folder, 'web.tmpdir': folder };
        const lines = Object.entries(all).map(([key, value]) => `${key}: ${value}\n`);
        writeFileSync(join(folder, 'config.yaml'), lines.join(''));
        writeFileSync(join(folder, 'log4j2.properties'), LOGGING);
        const [path, args] =
          name === 'gateway' ? [[...jars, join(HOME, 'opt', '*')], []] : [jars, ['--configDir', folder]];
        const flags = [...JVM_FLAGS, ...OPENS, '-Xmx768m', `-Djava.io.tmpdir=${folder}`];
        const java = ['java', ...flags, '-Dlog4j.configurationFile=log4j2.properties', '-cp', path.join(':')];
        const command = ['env', `FLINK_CONF_DIR=${folder}`, ...java, `org.apache.flink.${main}`, ...args] as const;
        return { details: {}, recipe: { ready, composeVariables: {}, prepareLocal: async () => command } };
      },
      { localOnly: true },
    );
  const taskManager = (): Promise<Service> =>
    start('taskmanager', 'runtime.taskexecutor.TaskManagerRunner', /Successful registration at resource manager/);

  const starts = await Promise.allSettled([
    start('jobmanager', 'runtime.entrypoint.StandaloneSessionClusterEntrypoint', /Starting the resource manager/),
    start('gateway', 'table.gateway.SqlGateway', /Rest endpoint listening/),
    taskManager(),
    taskManager(),
  ]);
  const services = starts.flatMap((it) => (it.status === 'fulfilled' ? [it.value] : []));
  const stop = async (): Promise<void> => void (await Promise.all(services.map((service) => service.stop())));
  const failed = starts.find((it) => it.status === 'rejected');
  if (failed) {
    await stop();
    throw failed.reason;
  }
  return {
    gatewayUrl: `http://${HOST}:${gatewayPort}`,
    restUrl: `http://${HOST}:${restPort}`,
    taskManagers: services.slice(2),
    classPath: jars.join(':'),
    stop,
  };
}

// One cluster of a job manager and two task managers serves all suites. The last one kills a task manager.
import { beforeAll, describe } from 'vitest';
import { type FlinkCluster, startFlink } from '../../services/flink.js';
import { functionsSuite } from './suites/functions.js';
import { hiveSuite } from './suites/hive.js';
import { jobsSuite } from './suites/jobs.js';
import { recoverySuite } from './suites/recovery.js';
import { scriptsSuite } from './suites/scripts.js';
import { shellSuite } from './suites/shell.js';
import { sqlCasesSuite } from './suites/sql-cases.js';
import { tableApiSuite } from './suites/table-api.js';

let started: FlinkCluster;
const cluster = (): FlinkCluster => started;

beforeAll(async () => {
  started = await startFlink();
});

describe('scripts', () => scriptsSuite(cluster));
describe('functions', () => functionsSuite(cluster));
describe('jobs', () => jobsSuite(cluster));
describe('the shell and the job server', () => shellSuite(cluster));
describe('Hive', () => hiveSuite(cluster));
describe('the Table API', () => tableApiSuite(cluster));
describe('the SQL tests', () => sqlCasesSuite(cluster));
describe('recovery', () => recoverySuite(cluster));

// A job queue on node-postgres: several workers, a pool, and notifications.
const { once } = require("node:events");
const { Pool } = require("pg");

const pool = new Pool({ max: 5 });
const show = (...values) => console.log(JSON.stringify(values));

async function inTransaction(work) {
  const client = await pool.connect();
  try {
    await client.query("BEGIN");
    const result = await work(client);
    await client.query("COMMIT");
    return result;
  } finally {
    client.release();
  }
}

async function runJob(client) {
  const { rows: [job] } = await client.query({
    name: "claim",
    text: "SELECT id, input FROM jobs WHERE NOT done ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED",
  });
  if (job) {
    await client.query("UPDATE jobs SET done = true WHERE id = $1", [job.id]);
    await client.query("INSERT INTO results VALUES ($1, $2)", [job.id, job.input.n ** 2]);
  }
  return job;
}

async function main() {
  const created = await pool.query(`
    CREATE TABLE jobs (id serial PRIMARY KEY, input jsonb NOT NULL, done boolean NOT NULL DEFAULT false);
    CREATE TABLE results (job int PRIMARY KEY REFERENCES jobs, output bigint)`);
  show(created.map((result) => result.command));

  const listener = await pool.connect();
  await listener.query("LISTEN jobs");
  const heard = once(listener, "notification");
  await inTransaction(async (client) => {
    const inputs = Array.from({ length: 40 }, (_, n) => ({ n }));
    show((await client.query("INSERT INTO jobs (input) SELECT * FROM unnest($1::jsonb[])", [inputs])).rowCount);
    await client.query("SAVEPOINT attempt");
    await client.query("INSERT INTO results VALUES (99, 0)").catch((e) => show(e.code, e.table, e.constraint, e.message, e.detail));
    await client.query("ROLLBACK TO attempt; NOTIFY jobs, 'ready'");
  });
  show((await heard)[0].payload);
  listener.release();

  await Promise.all([1, 2, 3, 4].map(async () => { while (await inTransaction(runJob)); }));
  await pool.query("ALTER TABLE results ADD checked date DEFAULT '2024-02-29'");
  const { rows, fields } = await pool.query(`
    SELECT count(*), sum(output), max(checked), json_agg(json_build_object('job', id, 'input', input) ORDER BY id) FILTER (WHERE id < 3)
    FROM jobs JOIN results ON job = id`);
  show(rows, fields.map((field) => [field.name, field.dataTypeID, field.dataTypeSize]));

  const values = [new Date(1e12 + 1), Buffer.from([0, 255]), [[1, 2], [3, null]], "1 day 02:03:04.5", 0.1, null];
  show((await pool.query({ text: "SELECT $1::timestamptz, $2::bytea, $3::int[], $4::interval, $5::float8, $6::text", values, rowMode: "array" })).rows);
  await pool.query("SELECT id FORM jobs").catch((e) => show(e.code, e.position, e.message));
  await pool.end();
}

main();

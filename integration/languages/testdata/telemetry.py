"""Stores sensor readings through asyncpg, which uses binary formats throughout."""
import asyncio
import datetime
import decimal
import io
import ipaddress
import uuid

import asyncpg

SCHEMA = """
CREATE TYPE health AS ENUM ('good', 'poor');
CREATE DOMAIN percent AS int CHECK (VALUE BETWEEN 0 AND 100);
CREATE TABLE sensors (id serial PRIMARY KEY, name text UNIQUE, history health[], charge percent);
CREATE TABLE readings (sensor int REFERENCES sensors, at timestamptz, value numeric);
"""
NOON = datetime.datetime(2024, 6, 1, 12, tzinfo=datetime.timezone.utc)
VALUES = {
    "int8": -2**63, "float4": 0.5, "numeric": decimal.Decimal("10.0"), "text": "é'\\", "bytea": b"\0", "bool": False,
    "date": NOON.date(), "time": NOON.time(), "timetz": NOON.timetz(), "timestamptz": NOON, "interval": datetime.timedelta(days=-1, seconds=3),
    "uuid": uuid.UUID(int=7), "inet": ipaddress.ip_interface("192.0.2.1/24"), "json": '{"a":  1}', "jsonb": '{"a":  1}',
    "int4[]": [[1, None], [3, 4]], "oid": 7, "name": "n", "char(3)": "a",
}


async def store(db):
    await db.executemany("INSERT INTO sensors (name, history, charge) VALUES ($1, $2, $3)", [("roof", ["good", "poor"], 80), ("cellar", [], 5)])
    records = [(1, NOON + datetime.timedelta(minutes=i), decimal.Decimal(i) / 4) for i in range(1500)]
    print(await db.copy_records_to_table("readings", records=records))
    async with db.transaction(isolation="serializable"):
        for name, charge in ("roof", 1), ("attic", 101), ("attic", 100):
            try:
                async with db.transaction():
                    print(await db.execute("INSERT INTO sensors (name, charge) VALUES ($1, $2)", name, charge))
            except asyncpg.IntegrityConstraintViolationError as error:
                print(type(error).__name__, error.constraint_name)


async def query(db):
    for name, value in VALUES.items():
        print(name, repr(await db.fetchval(f"SELECT $1::{name}", value)))
    print(await db.fetch("SELECT s, ROW(id, name) AS pair FROM sensors s WHERE name = ANY($1) ORDER BY id", ["roof", "cellar"]))
    summary = await db.prepare("SELECT name, avg(value), max(at) FROM sensors JOIN readings ON sensor = id WHERE at > $1 GROUP BY name")
    print(summary.get_parameters(), summary.get_attributes(), await summary.fetch(NOON))
    async with db.transaction(readonly=True):
        cursor = await db.cursor("SELECT value FROM readings ORDER BY at")
        print(await cursor.fetch(2), await db.fetchval("SELECT 1"), await cursor.forward(1200), await cursor.fetchrow())
    output = io.BytesIO()
    await db.copy_from_query("SELECT * FROM readings WHERE value < $1 ORDER BY at", 0.5, output=output, format="csv")
    print(output.getvalue())


async def main():
    async with asyncpg.create_pool(min_size=2, max_size=2) as pool:
        async with pool.acquire() as db:
            await db.execute(SCHEMA)
            await store(db)
            await query(db)

            heard = asyncio.Queue()
            listener = lambda connection, pid, channel, payload: heard.put_nowait(payload)
            await db.add_listener("alarm", listener)
            await pool.execute("SELECT pg_notify('alarm', name) FROM sensors WHERE charge < 10")
            print(await asyncio.wait_for(heard.get(), 60))
            await db.remove_listener("alarm", listener)

            # asyncpg prepares a cached statement again when told that its result has changed.
            for change in "SELECT 1", "ALTER TABLE sensors ADD place text DEFAULT 'here'":
                await pool.execute(change)
                print(await db.fetchrow("SELECT * FROM sensors WHERE id = $1", 2))

            # A server ignores a cancel request that comes before the statement runs.
            sleep = asyncio.create_task(db.execute("SELECT pg_sleep(120)"))
            running = "SELECT state = 'active' AND query LIKE '%pg_sleep%' FROM pg_stat_activity WHERE pid = $1"
            while not sleep.done() and not await pool.fetchval(running, db.get_server_pid()):
                await asyncio.sleep(0.01)
            sleep.cancel()
            try:
                await sleep
            except asyncio.CancelledError:
                print("cancelled", await db.fetchval("SELECT 'and still here'"))


asyncio.run(main())

"""A lending library on SQLAlchemy's ORM, whose schema is then reflected."""
import datetime

import sqlalchemy as sa
from sqlalchemy import orm
from sqlalchemy.dialects import postgresql as pg
from sqlalchemy.schema import CreateTable

Base = orm.declarative_base()


class Member(Base):
    __tablename__ = "members"
    __table_args__ = (sa.CheckConstraint("fines >= 0", name="no_credit"), {"comment": "Who may borrow"})
    id = sa.Column(sa.Integer, primary_key=True)
    name = sa.Column(sa.String(40), nullable=False, unique=True, comment="As on the card")
    kind = sa.Column(sa.Enum("child", "adult", name="kind"), server_default="adult")
    fines = sa.Column(sa.Numeric(6, 2), server_default="0")
    interests = sa.Column(pg.ARRAY(sa.Text))
    contact = sa.Column(pg.JSONB)
    loans = orm.relationship("Loan", back_populates="member", order_by="Loan.id", passive_deletes=True)


class Loan(Base):
    __tablename__ = "loans"
    __table_args__ = (sa.Index("open_loans", "title", unique=True, postgresql_where=sa.text("returned IS NULL")), {"schema": "desk"})
    id = sa.Column(sa.BigInteger, sa.Identity(start=100), primary_key=True)
    member_id = sa.Column(sa.ForeignKey("members.id", ondelete="CASCADE", deferrable=True), index=True)
    title = sa.Column(sa.Text, nullable=False)
    days = sa.Column(sa.SmallInteger, default=14)
    hours = sa.Column(sa.Integer, sa.Computed("days * 24"))
    returned = sa.Column(sa.DateTime(timezone=True))
    member = orm.relationship(Member, back_populates="loans")


def lend(session):
    session.add_all([
        Member(name="Ada", interests=["maths"], contact={"city": "London"}, loans=[Loan(title="Euclid"), Loan(title="Ovid", days=7)]),
        Member(name="Bo", kind="child"),
    ])
    session.commit()
    try:
        with session.begin_nested():
            session.add(Loan(title="Ovid", member_id=2))
    except sa.exc.IntegrityError as error:
        print(error.orig.pgcode, error.orig.diag.constraint_name)
    loan = session.query(Loan).filter_by(title="Ovid").with_for_update().one()
    loan.returned = datetime.datetime(2024, 5, 1, tzinfo=datetime.timezone.utc)
    upsert = pg.insert(Member).values(name="Bo", fines=1.5)
    upsert = upsert.on_conflict_do_update(index_elements=["name"], set_={"fines": Member.fines + upsert.excluded.fines})
    print(session.execute(upsert.returning(Member.id, Member.fines)).all())
    session.commit()


def report(session):
    for load in orm.joinedload, orm.selectinload, orm.subqueryload:
        session.expire_all()
        members = session.query(Member).options(load(Member.loans)).order_by(Member.kind).limit(5)
        print([(m.name, m.kind, [(l.id, l.hours, l.returned) for l in m.loans]) for m in members])
    print(session.query(Member.name).filter(
        Member.interests.any("maths"), Member.contact["city"].astext.ilike("lon%"), Member.loans.any(Loan.days > 7)).all())
    days = sa.select(sa.literal(1).label("n")).cte(recursive=True)
    days = days.union_all(sa.select(days.c.n + 1).where(days.c.n < 4))
    running = sa.select(sa.func.sum(days.c.n).over(order_by=days.c.n)).execution_options(stream_results=True)
    print(session.execute(running).scalars().all())


def reflect(engine):
    inspector = sa.inspect(engine)
    print(inspector.get_schema_names(), inspector.get_view_names(), inspector.get_sequence_names(), inspector.get_enums())
    print(inspector.get_view_definition("debtors"))
    metadata = sa.MetaData()
    for schema in None, "desk":
        metadata.reflect(engine, schema=schema, views=True)
        for table in inspector.get_table_names(schema):
            for part in "pk_constraint", "foreign_keys", "indexes", "unique_constraints", "check_constraints", "table_comment":
                print(table, part, getattr(inspector, "get_" + part)(table, schema))
    for _, table in sorted(metadata.tables.items()):
        print(CreateTable(table).compile(engine), [column.comment for column in table.columns])


engine = sa.create_engine("postgresql://", future=True, isolation_level="SERIALIZABLE", pool_pre_ping=True)
with engine.begin() as connection:
    connection.execute(sa.schema.CreateSchema("desk"))
Base.metadata.create_all(engine)
with orm.Session(engine) as session:
    lend(session)
    report(session)
with engine.begin() as connection:
    connection.execute(sa.text("ALTER TABLE members ADD card uuid; CREATE VIEW debtors AS SELECT name FROM members WHERE fines > 0"))
Base.metadata.create_all(engine)
reflect(engine)
with engine.begin() as connection:
    connection.execute(sa.text("DROP VIEW debtors"))
Base.metadata.drop_all(engine)
print(sa.inspect(engine).get_table_names(), sa.inspect(engine).get_enums())

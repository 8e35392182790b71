from datetime import datetime, timedelta, timezone
from decimal import Decimal

from django.contrib.auth import authenticate
from django.contrib.auth.models import Permission, User
from django.contrib.postgres.aggregates import ArrayAgg, StringAgg
from django.contrib.sessions.backends.db import SessionStore
from django.db import IntegrityError, transaction
from django.db.models import Avg, Case, Count, Exists, F, OuterRef, Q, Subquery, Sum, Value, When, Window
from django.db.models.functions import Coalesce, Concat, Length, Rank, TruncMonth, Upper
from django.test import TestCase, TransactionTestCase

from .models import Order, Product

NEW_YEAR = datetime(2023, 12, 31, 23, 30, tzinfo=timezone.utc)


class Queries(TestCase):
    @classmethod
    def setUpTestData(cls):
        cls.ada = User.objects.create_user("ada", password="engine")
        cls.tea, cls.jam, cls.pot = Product.objects.bulk_create([
            Product(name="Tea", price="4.50", stock=9, tags=["drink", "hot"], details={"origin": {"land": "Kenya"}, "grams": 250}),
            Product(name="Jam", price="3.25", stock=2, tags=["food"]),
            Product(name="Pot_1", price="20"),
        ])
        cls.order = Order.objects.create(
            customer=cls.ada, placed=NEW_YEAR, wait=timedelta(days=1, seconds=1.5), address="2001:db8::1", receipt=b"\0\xff")
        cls.order.products.set([cls.tea, cls.jam])

    def assert_names(self, products, names):
        self.assertEqual(sorted(p.name for p in products), names.split())

    def test_values(self):
        order = Order.objects.select_related("customer").prefetch_related("products").get()
        self.assertEqual((order.id, order.placed, order.wait, order.address, bytes(order.receipt)),
                         (self.order.id, NEW_YEAR, self.order.wait, "2001:db8::1", b"\0\xff"))
        self.assert_names(order.products.all(), "Jam Tea")

    def test_lookups(self):
        for lookup, names in [
            (Q(name__iexact="TEA") | Q(name__contains="_"), "Pot_1 Tea"),
            (Q(name__iregex=r"^[jt].[am]$") & ~Q(price__range=(4, 5)), "Jam"),
            (Q(tags__contains=["hot"]) | Q(tags__0="food"), "Jam Tea"),
            (Q(tags__len=0), "Pot_1"),
            (Q(details__origin__land="Kenya", details__grams__gt=100, details__has_key="grams"), "Tea"),
            (Q(details__contains={"grams": 250}), "Tea"),
            (Q(order__isnull=True), "Pot_1"),
            (Q(order__placed__year=2024, order__placed__week_day=2, order__placed__date="2024-01-01"), "Jam Tea"),
            (Q(order__placed__lt=F("order__placed") + F("order__wait")), "Jam Tea"),
        ]:
            with self.subTest(lookup):
                self.assert_names(Product.objects.filter(lookup), names)

    def test_aggregates(self):
        self.assertEqual(
            Product.objects.aggregate(
                worth=Sum(F("price") * F("stock")), mean=Avg("stock", filter=Q(stock__gt=0)),
                names=StringAgg("name", "/", ordering="-name"), stocks=ArrayAgg("stock", distinct=True)),
            {"worth": Decimal("47.00"), "mean": 5.5, "names": "Tea/Pot_1/Jam", "stocks": [0, 2, 9]})
        month = Order.objects.values(month=TruncMonth("placed")).annotate(items=Count("products")).get()
        self.assertEqual((month["month"].isoformat(), month["items"]), ("2024-01-01T00:00:00+01:00", 2))

    def test_expressions(self):
        orders = Order.objects.filter(products=OuterRef("pk"))
        rows = Product.objects.annotate(
            rank=Window(Rank(), order_by=F("price").desc()), sold=Exists(orders),
            buyer=Coalesce(Subquery(orders.values("customer__username")[:1]), Value("-")),
            label=Concat(Upper("name"), Case(When(stock=0, then=Value("!")), default=Value(""))),
        ).order_by(Length("name"), "name").values_list("rank", "sold", "buyer", "label")
        self.assertEqual(list(rows), [(3, True, "ada", "JAM"), (2, True, "ada", "TEA"), (1, False, "-", "POT_1!")])
        self.assert_names(Product.objects.filter(stock=0).union(Product.objects.filter(stock=2)), "Jam Pot_1")
        self.assert_names(Product.objects.order_by("order", "price").distinct("order").iterator(chunk_size=1), "Jam Pot_1")

    def test_writes(self):
        self.tea.price, self.jam.price = 1, 2
        Product.objects.bulk_update([self.tea, self.jam], ["price"])
        Product.objects.bulk_create([Product(name="Tea", price=9)], ignore_conflicts=True)
        self.assertFalse(Product.objects.update_or_create(name="Jam", defaults={"stock": 7})[1])
        self.assertEqual(Product.objects.filter(order__customer=self.ada).update(stock=F("stock") - 1), 2)
        self.assertEqual(Product.objects.aggregate(Sum("price"), Sum("stock")), {"price__sum": 23, "stock__sum": 14})
        self.assertEqual(self.ada.delete()[0], 4)

    def test_constraints(self):
        for fields, constraint in [({"name": "Tea"}, "uniq"), ({"price": 0}, "priced"), ({"stock": -1}, "stock")]:
            with self.assertRaisesMessage(IntegrityError, constraint), transaction.atomic():
                Product.objects.create(**{"name": "New", "price": 1, **fields})
        self.assertEqual(Product.objects.count(), 3)

    def test_contributed_applications(self):
        self.ada.user_permissions.add(Permission.objects.get(codename="add_order"))
        self.assertTrue(authenticate(username="ada", password="engine").has_perm("shop.add_order"))
        session = SessionStore()
        session["basket"] = [1]
        session.create()
        self.assertEqual(SessionStore(session.session_key)["basket"], [1])


class Transactions(TransactionTestCase):
    reset_sequences = True

    def test_foreign_keys_wait_for_the_commit(self):
        with transaction.atomic():
            Order.objects.create(customer_id=1, placed=NEW_YEAR)
            self.assertEqual(User.objects.create(username="first").id, 1)
        with self.assertRaises(IntegrityError), transaction.atomic():
            Order.objects.create(customer_id=2, placed=NEW_YEAR)
        self.assertEqual(len(list(Order.objects.iterator())), 1)

    def test_locking(self):
        self.assertEqual(Product.objects.create(name="Tea", price=1).id, 1)
        with transaction.atomic():
            self.assertEqual(Product.objects.select_for_update(skip_locked=True, of=["self"]).first().name, "Tea")

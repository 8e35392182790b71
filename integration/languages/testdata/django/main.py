"""Migrates a Django project, inspects its database, and runs its tests."""
import io
import os
import unittest

import django
from django.conf import settings
from django.core.management import call_command

settings.configure(
    DATABASES={"default": {"ENGINE": "django.db.backends.postgresql", "NAME": os.environ["PGDATABASE"]}},
    INSTALLED_APPS=["django.contrib.contenttypes", "django.contrib.auth", "django.contrib.sessions", "shop"],
    PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"],
    DEFAULT_AUTO_FIELD="django.db.models.BigAutoField",
    SECRET_KEY="test", USE_TZ=True, TIME_ZONE="Europe/Oslo",
)
django.setup()

from django.db import connection
from django.test.runner import DiscoverRunner


class Runner(DiscoverRunner):
    """Leaves out the timings, which differ from run to run."""

    def run_suite(self, suite, **kwargs):
        result = unittest.TextTestRunner(stream=io.StringIO()).run(suite)
        for test, trace in result.errors + result.failures:
            print(test, trace)
        print("ran", result.testsRun, "tests")
        return result


call_command("migrate", "shop", "0001")
with connection.cursor() as cursor:
    cursor.execute("INSERT INTO shop_product (title, price, stock) VALUES ('Tea', 450, NULL)")
call_command("migrate")
call_command("makemigrations", "shop", check=True, dry_run=True)
call_command("dumpdata", "shop")
call_command("inspectdb", include_views=True)
call_command("migrate", "shop", "zero")
call_command("migrate")
call_command("flush", interactive=False)
raise SystemExit(Runner(interactive=False, verbosity=0).run_tests(["shop.tests"]))

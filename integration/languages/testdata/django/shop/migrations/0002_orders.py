import uuid

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import migrations, models
from django.db.models.functions import Lower


def cents_to_units(apps, editor):
    apps.get_model("shop", "Product").objects.update(price=models.F("price") / 100)


class Migration(migrations.Migration):
    dependencies = [("shop", "0001_initial"), migrations.swappable_dependency(settings.AUTH_USER_MODEL)]
    operations = [
        migrations.AlterUniqueTogether("product", set()),
        migrations.RenameField("product", "title", "name"),
        migrations.AlterField("product", "name", models.CharField(max_length=80, unique=True)),
        migrations.AlterField("product", "price", models.DecimalField(max_digits=8, decimal_places=2)),
        migrations.RunPython(cents_to_units, migrations.RunPython.noop),
        migrations.AlterField("product", "stock", models.PositiveIntegerField(default=0)),
        migrations.AlterField("product", "id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
        migrations.AddField("product", "tags", ArrayField(models.CharField(max_length=20), default=list)),
        migrations.AddField("product", "details", models.JSONField(default=dict)),
        migrations.AddConstraint("product", models.CheckConstraint(check=models.Q(price__gt=0), name="priced")),
        migrations.AddIndex("product", models.Index(Lower("name").desc(), name="by_lower_name", condition=models.Q(stock__gt=0))),
        migrations.CreateModel("Order", [
            ("id", models.UUIDField(primary_key=True, default=uuid.uuid4, serialize=False)),
            ("customer", models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.CASCADE)),
            ("products", models.ManyToManyField("shop.Product")),
            ("placed", models.DateTimeField(db_index=True)),
            ("wait", models.DurationField(null=True)),
            ("address", models.GenericIPAddressField(null=True)),
            ("receipt", models.BinaryField(null=True)),
        ]),
    ]

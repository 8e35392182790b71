import uuid

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models.functions import Lower


class Product(models.Model):
    name = models.CharField(max_length=80, unique=True)
    price = models.DecimalField(max_digits=8, decimal_places=2)
    stock = models.PositiveIntegerField(default=0)
    tags = ArrayField(models.CharField(max_length=20), default=list)
    details = models.JSONField(default=dict)

    class Meta:
        constraints = [models.CheckConstraint(check=models.Q(price__gt=0), name="priced")]
        indexes = [models.Index(Lower("name").desc(), name="by_lower_name", condition=models.Q(stock__gt=0))]


class Order(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    customer = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.CASCADE)
    products = models.ManyToManyField(Product)
    placed = models.DateTimeField(db_index=True)
    wait = models.DurationField(null=True)
    address = models.GenericIPAddressField(null=True)
    receipt = models.BinaryField(null=True)

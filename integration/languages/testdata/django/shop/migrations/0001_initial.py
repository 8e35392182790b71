from django.db import migrations, models


class Migration(migrations.Migration):
    operations = [
        migrations.CreateModel("Product", [
            ("id", models.AutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
            ("title", models.CharField(max_length=20, db_index=True)),
            ("price", models.IntegerField()),
            ("stock", models.IntegerField(null=True)),
        ], options={"unique_together": {("title", "price")}}),
    ]

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("contracts", "0006_an_order_for_each")]
    operations = [
        migrations.AlterField(
            model_name="contract",
            name="order",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="all_lines",
                to="contracts.order",
            ),
        ),
    ]

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("viewings", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="session",
            name="later_spans",
            field=models.JSONField(
                default=dict,
                editable=False,
                help_text="By `low` and `high`, any spans after the first, as [start_s, end_s] rows.",
            ),
        ),
        migrations.AlterField(
            model_name="session",
            name="high_end_s",
            field=models.FloatField(
                blank=True, help_text="End of the first engaging calibration span.", null=True
            ),
        ),
        migrations.AlterField(
            model_name="session",
            name="high_start_s",
            field=models.FloatField(
                blank=True, help_text="Start of the first engaging calibration span.", null=True
            ),
        ),
        migrations.AlterField(
            model_name="session",
            name="low_end_s",
            field=models.FloatField(
                blank=True, help_text="End of the first dull calibration span.", null=True
            ),
        ),
        migrations.AlterField(
            model_name="session",
            name="low_start_s",
            field=models.FloatField(
                blank=True, help_text="Start of the first dull calibration span.", null=True
            ),
        ),
    ]

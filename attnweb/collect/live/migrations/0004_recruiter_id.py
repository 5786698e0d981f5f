from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("live", "0003_visit_doubts"),
    ]

    operations = [
        migrations.AddField(
            model_name="visit",
            name="recruiter_id",
            field=models.CharField(
                blank=True, help_text="Their id at a recruiting service, if any.", max_length=128
            ),
        ),
    ]

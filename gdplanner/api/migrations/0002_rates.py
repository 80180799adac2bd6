from typing import Any

from django.db import migrations


def on_postgres(statement: str) -> Any:
    def run(apps: Any, editor: Any) -> None:
        if editor.connection.vendor == "postgresql":
            editor.execute(statement)

    return run


class Migration(migrations.Migration):
    dependencies = [("api", "0001_initial")]

    operations = [
        migrations.RunPython(
            on_postgres(
                "CREATE UNLOGGED TABLE api_rate "
                "(token text PRIMARY KEY, used bigint NOT NULL, ends double precision NOT NULL)"
            ),
            on_postgres("DROP TABLE api_rate"),
        )
    ]

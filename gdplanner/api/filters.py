from typing import Any

import django_filters as filters

from gdplanner.search import matching


def updated_since(field: str = "updated_at") -> Any:
    """Every paged list has this filter. Rows that never change go by when they were made."""
    return filters.IsoDateTimeFilter(field, "gte", help_text="Only what changed at or after this.")


def search_in(*fields: str) -> Any:
    return filters.CharFilter(method=lambda rows, _, text: matching(rows, text, fields))


def list_filter(model: Any, *fields: str, changed_at: str = "updated_at") -> Any:
    """Exact matches on `fields`, and `updated_since`."""
    meta = type("Meta", (), {"model": model, "fields": list(fields)})
    body = {"Meta": meta, "updated_since": updated_since(changed_at)}
    return type(f"{model.__name__}Filter", (filters.FilterSet,), body)

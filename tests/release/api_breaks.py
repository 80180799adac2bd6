"""The ways in which one OpenAPI document breaks a program that was written against another.

A request may only be allowed more, and an answer may only promise more. Examples and
descriptions don't count.
"""

_UPPER_BOUNDS = ("maximum", "maxLength", "maxItems", "maxProperties")
_LOWER_BOUNDS = ("minimum", "minLength", "minItems", "minProperties")


def api_breaks(old, new):
    comparison = _Comparison(old, new)
    for path, operations in old["paths"].items():
        for method, was in operations.items():
            place = f"{method.upper()} {path}"
            if now := new["paths"].get(path, {}).get(method):
                yield from (f"{place}: {found}" for found in comparison.operation(was, now))
            else:
                yield f"{place}: the operation is gone"


class _Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new

    def operation(self, was, now):
        if was["operationId"] != now["operationId"]:  # generated clients name methods by it
            yield "its operationId changed"
        if any(way not in now.get("security", []) for way in was.get("security", [])):
            yield "a way to authenticate is gone"
        yield from self.schema(_parameters(was), _parameters(now), "parameters", sent=True)
        body_was, body_now = was.get("requestBody", {}), now.get("requestBody", {})
        if body_now.get("required") and not body_was.get("required"):
            yield "a body is now required"
        yield from self.content(body_was, body_now, "body", sent=True)
        for status, answer in was["responses"].items():
            if status in now["responses"]:
                yield from self.content(answer, now["responses"][status], status, sent=False)
            else:
                yield f"{status} is gone"

    def content(self, was, now, place, *, sent):
        for media, content in was.get("content", {}).items():
            if other := now.get("content", {}).get(media):
                yield from self.schema(content["schema"], other["schema"], place, sent=sent)
            else:
                yield f"{place} is no longer {media}"

    def schema(self, was, now, place, *, sent):
        was, now = _resolved(was, self.old), _resolved(now, self.new)
        if "oneOf" in now and was.get("oneOf") != now["oneOf"]:
            yield from self.forms(was, now, place, sent=sent)
            return
        # Every value that the narrower side allows must be one that the wider side allows.
        narrow, wide = (was, now) if sent else (now, was)
        for key in ("type", "format", "pattern", "oneOf", "anyOf"):
            if key in wide and narrow.get(key) != wide[key]:
                yield f"{place}: its {key} changed"
        if narrow.get("nullable") and not wide.get("nullable"):
            yield f"{place}: null {'is refused' if sent else 'is new'}"
        if lost := set(was.get("enum", [])) - set(now.get("enum", was.get("enum", []))):
            yield f"{place}: {sorted(lost)} is gone"
        for name in sorted(set(wide.get("required", [])) - set(narrow.get("required", []))):
            yield f"{place}.{name} is {'now required' if sent else 'now optional'}"
        if sent:
            yield from (f"{place}: its {key} changed" for key in _stricter(was, now))

        for name, inner in was.get("properties", {}).items():
            if other := now.get("properties", {}).get(name):
                yield from self.schema(inner, other, f"{place}.{name}", sent=sent)
            else:
                yield f"{place}.{name} is gone"
        for key in ("items", "additionalProperties"):
            if isinstance(was.get(key), dict):
                yield from self.schema(was[key], now.get(key) or {}, f"{place}[]", sent=sent)

    def forms(self, was, now, place, *, sent):
        """Each form must stay. An answer may gain one only if `x-opt-in` says that data entered
        in the older forms is never given in it.
        """
        before = [_resolved(form, self.old) for form in was.get("oneOf", [was])]
        after = [_resolved(form, self.new) for form in now["oneOf"]]
        narrow, wide = (was, now) if sent else (now, was)
        if narrow.get("nullable") and not wide.get("nullable"):
            yield f"{place}: null {'is refused' if sent else 'is new'}"
        if sent and "default" in was and now.get("default") != was["default"]:
            yield f"{place}: its default changed"
        kept = []
        for form in before:
            plain = {
                key: value for key, value in form.items() if key not in ("nullable", "default")
            }
            same = [
                o for o in after if o == form or not any(self.schema(plain, o, place, sent=sent))
            ]
            kept += same
            if not same:
                yield f"{place}: one of its forms is gone or changed"
        if not sent and any(form not in kept and not form.get("x-opt-in") for form in after):
            yield f"{place}: it has a new form"


def _stricter(was, now):
    yield from (k for k in _UPPER_BOUNDS if k in now and now[k] < was.get(k, float("inf")))
    yield from (k for k in _LOWER_BOUNDS if k in now and now[k] > was.get(k, -float("inf")))
    if "default" in was and now.get("default") != was["default"]:
        yield "default"
    if "enum" in now and "enum" not in was:
        yield "enum"


def _parameters(operation):
    """As one object's schema."""
    found = operation.get("parameters", [])
    return {
        "properties": {each["name"]: each["schema"] for each in found},
        "required": [each["name"] for each in found if each.get("required")],
    }


def _resolved(schema, document):
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        return _resolved(document["components"]["schemas"][name], document)
    merged = {key: value for key, value in schema.items() if key != "allOf"}
    for part in schema.get("allOf", []):
        merged = _resolved(part, document) | merged
    return merged

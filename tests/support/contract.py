"""What would break a client that was written against an earlier OpenAPI schema."""

LOWER_BOUNDS = ("minimum", "minLength", "minItems")
UPPER_BOUNDS = ("maximum", "maxLength", "maxItems")


def breaking_changes(old, new):
    for path, methods in old["paths"].items():
        for method, before in methods.items():
            where, after = f"{method.upper()} {path}", new["paths"].get(path, {}).get(method)
            if after is None:
                yield f"{where} is gone"
                continue
            for sent, parts in ((True, _inputs), (False, _outputs)):
                shapes = _inlined(parts(before), old), _inlined(parts(after), new)
                yield from _compare(*shapes, where, sent)


def _inputs(operation):
    """Parameters and bodies, as the properties of one object."""
    parameters, body = operation.get("parameters", []), operation.get("requestBody", {})
    properties = {each["name"]: each["schema"] for each in parameters}
    properties |= {kind: each["schema"] for kind, each in body.get("content", {}).items()}
    required = [each["name"] for each in parameters if each.get("required")]
    return {"properties": properties, "required": required + ["body"] * body.get("required", 0)}


def _outputs(operation):
    answers = operation["responses"].items()
    bodies = {f"{s} {k}": v["schema"] for s, a in answers for k, v in a.get("content", {}).items()}
    return {"properties": {status: {} for status, _ in answers} | bodies}


def _inlined(node, schema):
    if isinstance(node, list):
        return [_inlined(each, schema) for each in node]
    if not isinstance(node, dict):
        return node
    if "$ref" in node:
        return _inlined(schema["components"]["schemas"][node["$ref"].rpartition("/")[2]], schema)
    node = {key: _inlined(value, schema) for key, value in node.items()}
    for part in node.pop("allOf", []):
        node = part | node
    return node


def _compare(old, new, where, sent):
    """What is sent may only widen, and what is answered may only narrow or gain fields."""
    narrow, wide = (old, new) if sent else (new, old)
    if old.get("type", new.get("type")) != new.get("type"):
        yield f"{where} has another type"
    if narrow.get("nullable") and not wide.get("nullable"):
        yield f"{where} changed whether it may be null"
    if names := set(wide.get("required", [])) - set(narrow.get("required", [])):
        yield f"{where} changed whether it must have {', '.join(sorted(names))}"
    if sent and _takes_less(old, new):
        yield f"{where} takes fewer values"
    for name, before in _children(old).items():
        if name not in _children(new):
            yield f"{where} lost {name}"
        else:
            yield from _compare(before, _children(new)[name], f"{where} > {name}", sent)


def _takes_less(old, new):
    if "enum" in new and not set(old.get("enum", [object()])) <= set(new["enum"]):
        return True
    raised = any(new[key] > old.get(key, -float("inf")) for key in LOWER_BOUNDS if key in new)
    lowered = any(new[key] < old.get(key, float("inf")) for key in UPPER_BOUNDS if key in new)
    return raised or lowered


def _children(shape):
    inner = {key: shape.get(key) for key in ("items", "additionalProperties")}
    return shape.get("properties", {}) | {k: v for k, v in inner.items() if isinstance(v, dict)}

"""What a change in a JSON schema breaks, for those who send such documents and for those who read them."""

import math

_LOWER = {"minimum": False, "exclusiveMinimum": True, "minLength": False, "minItems": False, "minProperties": False}
_UPPER = {"maximum": False, "exclusiveMaximum": True, "maxLength": False, "maxItems": False, "maxProperties": False}
_RULES = ("pattern", "format", "multipleOf", "uniqueItems")
_INNER = ("items", "additionalProperties", "propertyNames", "contentSchema")
_WORDS = ("title", "description", "examples", "deprecated", "discriminator", "contentMediaType", "$defs")
_KNOWN = {*_LOWER, *_UPPER, *_RULES, *_INNER, *_WORDS, "type", "enum", "const", "default", "properties", "required"}
# Programs wait for these to end. Other lists of words in an answer may grow.
_CLOSED_LISTS = ("RunStatus",)


class Schemas:
    """Compares schemas from two documents, in which their references are looked up."""

    def __init__(self, old_root, new_root):
        self._roots = old_root, new_root
        self._under_way = set()

    def input_breaks(self, old, new, place):
        """Where something that was accepted no longer is, or means something else."""
        breaks = self._breaks(old, new, place, self._input)
        if isinstance(old, dict) and isinstance(new, dict) and old.get("default") not in (None, new.get("default")):
            breaks.append(f"{place}: the default was {old['default']!r}, and is {new.get('default')!r}")
        return breaks

    def output_breaks(self, old, new, place):
        """Where an answer may lack something, or hold a type, that it could not before."""
        return self._breaks(old, new, place, self._output)

    def _breaks(self, old, new, place, compare):
        if (pair := (id(old), id(new))) in self._under_way:  # a schema that holds itself
            return []
        self._under_way.add(pair)
        olds, news = (list(_choices(*each)) for each in zip((old, new), self._roots, strict=True))
        is_input, breaks = compare == self._input, []
        # Each thing that a program sent must still fit one choice, and each answer must fit one that it knew.
        for narrow in olds if is_input else news:
            fitting = [wide for wide in (news if is_input else olds) if _holds_type(wide, narrow)]
            tried = [list(compare(*((narrow, wide) if is_input else (wide, narrow)), place)) for wide in fitting]
            kind = narrow.get("type", "any type")
            lost = f"{place}: {kind} is no longer accepted" if is_input else f"{place}: it may now be {kind}"
            breaks += min(tried, key=len, default=[lost])
        self._under_way.remove(pair)
        return breaks

    def _input(self, old, new, place):
        if _words(new) is not None and (lost := (_words(old) or {"any value"}) - _words(new)):
            yield f"{place}: {', '.join(sorted(map(str, lost)))} is no longer accepted"
        for sign, limits in ((1, _LOWER), (-1, _UPPER)):
            for key in limits.keys() & new.keys():
                if (sign * new[key], limits[key]) > _limit(old, key, limits, sign):
                    yield f"{place}: the {key} of {new[key]} is tighter than before"
        yield from (f"{place}: {key} is now {new[key]!r}" for key in _RULES if key in new and new[key] != old.get(key))
        for key in sorted({*new.get("required", ())} - {*old.get("required", ())}):
            yield f"{place}.{key}: it is now required"
        yield from self._parts(old, new, place, self.input_breaks)

    def _output(self, old, new, place):
        # A scenario or a library entry comes back as it was sent, and is checked as input.
        if old.get("additionalProperties") is False:
            return
        is_closed = old.get("title") in _CLOSED_LISTS
        if _words(old) is not None and (_words(new) is None or (is_closed and _words(new) - _words(old))):
            yield f"{place}: it may now have other values"
        if old.get("format") not in (None, new.get("format")):
            yield f"{place}: it is no longer a {old['format']}"
        for key in sorted({*old.get("required", ())} - {*new.get("required", ())}):
            if key in new.get("properties", {}):
                yield f"{place}.{key}: it may now be missing"
        yield from self._parts(old, new, place, self.output_breaks)

    def _parts(self, old, new, place, compare):
        for key, part in old.get("properties", {}).items():
            if key in new.get("properties", {}):
                yield from compare(part, new["properties"][key], f"{place}.{key}")
            else:
                yield f"{place}.{key}: it is gone"
        for key in _INNER:
            if key in old or key in new:
                yield from compare(old.get(key, True), new.get(key, True), f"{place}[]")


def _choices(schema, root):
    """The schema as plain alternatives, without references."""
    if isinstance(schema, bool):
        yield from [{}] * schema
        return
    beside = {key: value for key, value in schema.items() if key not in ("$ref", "anyOf", "oneOf")}
    inner = schema.get("anyOf") or schema.get("oneOf")
    if "$ref" in schema:
        target = root
        for step in schema["$ref"].split("/")[1:]:
            target = target[step]
        inner = [target]
    if unknown := beside.keys() - _KNOWN:
        raise NotImplementedError(f"the comparison of schemas does not know {', '.join(unknown)}")
    yield from [beside | choice for each in inner for choice in _choices(each, root)] if inner else [beside]


def _holds_type(wide, narrow):
    wide_type, narrow_type = wide.get("type"), narrow.get("type")
    return wide_type in (None, narrow_type) or (wide_type, narrow_type) == ("number", "integer")


def _words(schema):
    return {schema["const"]} if "const" in schema else {*schema["enum"]} if "enum" in schema else None


def _limit(schema, like, limits, sign):
    """The limit of the same kind as `like`, in a form that grows as it tightens."""
    alike = [key for key in limits if key in schema and key[-4:] == like[-4:]]
    return max(((sign * schema[key], limits[key]) for key in alike), default=(-math.inf, False))

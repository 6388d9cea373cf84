"""When today's package still keeps what a release promised.

A record maps each subject to its members, and each member to one of three promises:

    "(profile, *, within=None)"   every call that fits this signature still works the same
    "unsupported"                 it raises UnsupportedError, or it has since come to work
    "Region Hashable"             these words still describe it; with no words, it only exists
"""

from inspect import Parameter, signature

UNSUPPORTED = "unsupported"

BY_POSITION = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def broken_promises(recorded, current):
    """One line for each thing that has gone or changed. Additions give none."""
    lines = []
    for subject, members in recorded.items():
        if subject not in current:
            lines.append(f"{subject}: is gone")
            continue
        for member, was in members.items():
            now = current[subject].get(member)
            if now is None:
                lines.append(f"{subject}: {member} is gone")
            elif not is_kept(was, now):
                lines.append(f"{subject}: {member} was {was!r}, and is {now!r}")
    return lines


def is_kept(was, now):
    if was == UNSUPPORTED:
        return True
    if now == UNSUPPORTED:
        return False
    if was.startswith("("):
        return now.startswith("(") and takes_old_calls(parameters(was), parameters(now))
    return set(was.split()) <= set(now.split())


def parameters(text):
    return signature(eval(f"lambda {text[1:-1]}: None", {})).parameters


def takes_old_calls(old, new):
    for position, was in enumerate(old.values()):
        now = new.get(was.name)
        if now is None or now.kind not in (was.kind, Parameter.POSITIONAL_OR_KEYWORD):
            return False
        if was.kind in BY_POSITION and list(new).index(was.name) != position:
            return False
        if was.default is not was.empty and repr(was.default) != repr(now.default):
            return False
    added = [parameter for name, parameter in new.items() if name not in old]
    return all(p.default is not p.empty or p.kind in VARIADIC for p in added)

"""Runs every case, or those whose names contain one of the arguments. A name's group comes before its colon."""

import sys
from collections import Counter
from itertools import chain

import dynamic
import from_cirq
import static


def main(words: list[str]) -> int:
    tried: Counter[str] = Counter()
    failed: Counter[str] = Counter()
    for name, check in chain(static.cases(), from_cirq.cases(), dynamic.cases()):
        if words and not any(word in name for word in words):
            continue
        group, _, _ = name.partition(":")
        tried[group] += 1
        try:
            check()
        except Exception as error:  # a peer's refusal fails a case too
            failed[group] += 1
            print(f"FAIL {name}: {type(error).__name__}: {str(error).strip():.400}", flush=True)
    for group, count in tried.items():
        print(f"{'FAIL' if failed[group] else 'ok  '} {group}: {count - failed[group]} of {count} agree")
    if not tried:
        print("No case has such a name.")
    return 0 if tried and not failed else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

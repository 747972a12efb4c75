"""Naive versions of everything, written from the paper's definitions. Nothing here uses vzeck."""

from functools import cache
from itertools import product

_numbers, _vectors = {}, {}


def numbers(k, count):
    """A list that holds x_0, …, x_(count-1)."""
    x = _numbers.setdefault(k, [0, 1])
    while len(x) < count:
        x.append(sum(x[-k:]))
    return x


def vectors(k, count):
    """A list that holds X_0, X_(-1), …, X_(-(count-1))."""
    X = _vectors.setdefault(k, [tuple(int(i == j) for j in range(1, k)) for i in range(k)])
    while len(X) < count:
        X.append(tuple(column[0] - sum(column[1:]) for column in zip(*X[-k:], strict=True)))
    return X


def indices(mask, first=1):
    return tuple(i for i, digit in enumerate(bin(mask)[:1:-1], first) if digit == "1")


def is_admissible(mask, k):
    return "1" * k not in bin(mask)


def vector_value(mask, k):
    X = vectors(k, mask.bit_length() + 1)
    return tuple(map(sum, zip(X[0], *(X[i] for i in indices(mask)), strict=True)))


def integer_value(mask, k):
    x = numbers(k, mask.bit_length() + 2)
    return sum(x[i] for i in indices(mask, 2))


def greedy(n, k):
    top, mask = 2, 0
    while numbers(k, top + 1)[top] <= n:
        top += 1
    x = numbers(k, top)
    for i in range(top - 1, 1, -1):
        if x[i] <= n:
            n, mask = n - x[i], mask | 1 << i - 2
    return mask


def project(v, n):
    x = numbers(len(v) + 1, n + 1)
    return sum(entry * x[max(n - i, 0)] for i, entry in enumerate(v, 1)) % x[n]


def decompose(v):
    """Project and be greedy, with j doubled until the digits sum to v."""
    k, j = len(v) + 1, 8
    while True:
        mask = int(format(greedy(project(v, j + 2), k), f"0{j}b")[::-1], 2)
        if vector_value(mask, k) == tuple(v):
            return mask
        j *= 2


@cache
def admissible_masks(n, k):
    return [mask for mask in range(2**n) if is_admissible(mask, k)]


def shell_masks(n, k):
    return [mask for mask in admissible_masks(n, k) if mask.bit_length() == n]


def box(radius, k):
    return list(product(range(-radius, radius + 1), repeat=k - 1))


def small_steps_bound(v):
    k, low = len(v) + 1, min(v)
    return -low * k + sum(entry - low for entry in v) * k if low < 0 else max(0, k * sum(v) - 1)


def large_steps(v):
    """The indices of the large steps and then the small ones, trying far more n than can matter."""
    k, steps = len(v) + 1, []
    count = 2 * k * (max(map(abs, v)).bit_length() + 4)
    X = vectors(k, count)
    while True:
        distance, n = min(
            (sum((a - b) ** 2 for a, b in zip(v, X[n], strict=True)), n) for n in range(1, count)
        )
        if distance >= sum(a * a for a in v):
            break
        v = tuple(a - b for a, b in zip(v, X[n], strict=True))
        steps.append(n)
    down = max(0, -min(v))
    return steps + [k] * down + [i for i, a in enumerate(v, 1) for _ in range(a + down)]


def large_steps_bound(v):
    steps = large_steps(v)
    return (len(v) + 1) * (len(steps) - 1) + max(steps) if steps else 0

"""Seeded inputs, with the weight on those where carries run far."""


def random_vector(rng, k, bits):
    return tuple(rng.getrandbits(bits) - rng.getrandbits(bits) for _ in range(k - 1))


def random_mask(rng, k, length):
    """An admissible word, made of stretches that are random, empty, or as full as can be."""
    word = ""
    while len(word) < length:
        size = rng.randint(1, 1 + length // rng.choice([1, 3, 20]))
        word += rng.choice(
            [f"{rng.getrandbits(size):b}", "0" * size, ("1" * (k - 1) + "0") * (size // k + 1)]
        )
    return int(("1" + word[: length - 1]).replace("1" * k, "1" * (k - 1) + "0"), 2)


def hard_masks(k, length):
    """Words that are almost all zeros, and words that repeat 1^(k-1) 0 in each phase."""
    top, full = 1 << length - 1, ("1" * (k - 1) + "0") * (length // k + 2)
    masks = [top, top | top >> 2 * k, top | top >> length // 2 + 2, top | (length > 2)]
    for phase in {0, 1, k - 2, k - 1}:
        masks += [int(full[phase:][:length], 2), int(full[phase:][:length][::-1], 2)]
    return masks


def neighbours(v):
    shifts = [(i, step) for i in {0, len(v) - 1} for step in (-1, 1)]
    return [v, *((*v[:i], v[i] + step, *v[i + 1 :]) for i, step in shifts)]

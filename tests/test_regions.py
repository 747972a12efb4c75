from collections import Counter

import numpy as np
import pytest
import reference

from vzeck import VectorRepresentation, decompose, decompose_many, kbonacci, regions

each_k = pytest.mark.parametrize("k", [2, 3, 4, 5])


def rows(array):
    return list(map(tuple, array.tolist()))


@each_k
@pytest.mark.parametrize("n", [0, 1, 2, 3, 4, 7, 13])
def test_against_brute_force(n, k):
    expected = [reference.vector_value(mask, k) for mask in reference.admissible_masks(n, k)]
    assert rows(regions.region(n, k)) == expected
    assert regions.region_size(n, k) == len(expected)
    for size in 1, 3, 50, 10**6:
        chunks = list(regions.chunks(n, k, size))
        assert rows(np.concatenate(chunks)) == expected
        assert max(map(len, chunks)) <= size
    if n:
        masks = reference.shell_masks(n, k)
        assert regions.shell_size(n, k) == len(masks)
        assert rows(regions.shell(n, k)) == expected[-len(masks) :]
        assert (
            rows(np.concatenate(list(regions.chunks(n, k, 9, shell=True))))
            == expected[-len(masks) :]
        )
        assert list(regions.words(n, k)) == [f"{mask:b}" for mask in masks]


@pytest.mark.parametrize("n", [100, 144, 400])
def test_chunks_of_a_shell_too_large_to_list(n):
    chunk = next(regions.chunks(n, 3, 20, shell=True))
    assert [decompose(v).rank - kbonacci(n + 1, 3) for v in chunk] == list(range(len(chunk)))


def test_samples_are_uniform_and_seeded():
    drawn = regions.sample(5, 3, 24_000, seed=1)
    counts = Counter(rows(drawn))
    assert set(counts) == set(rows(regions.region(5, 3)))
    assert sum((count - 1000) ** 2 / 1000 for count in counts.values()) < 50  # χ², 23 degrees
    assert np.array_equal(drawn, regions.sample(5, 3, 24_000, seed=1))
    assert not np.array_equal(drawn, regions.sample(5, 3, 24_000, seed=2))


@pytest.mark.parametrize("n", [70, 72, 300, 10**4])
def test_long_samples(n):
    ranks = [r.rank for r in decompose_many(regions.sample(n, 3, 400, seed=n))]
    quarters = Counter(4 * rank // kbonacci(n + 2, 3) for rank in ranks)
    assert set(quarters) == {0, 1, 2, 3}
    assert min(quarters.values()) > 65
    assert set(decompose_many(regions.sample(n, 3, 9, seed=0, shell=True)).max_indices) == {n}
    assert regions.sample(n, 3, 0).shape == (0, 2)


@each_k
def test_rauzy_points_are_near_the_digit_sums(k):
    n, deep = 6, 15
    small = [z for z in np.roots([1] + [-1] * k) if abs(z) < 1 and z.imag >= 0]
    small.sort(key=abs, reverse=True)

    def sums(length):
        digits = np.array(
            [[m >> i & 1 for i in range(length)] for m in reference.admissible_masks(length, k)]
        )
        images = [digits @ z ** np.arange(length)[::-1] for z in small]
        return np.array([part for w in images for part in (w.real, w.imag)][: k - 1]).T

    points, subtiles, distance = regions.rauzy_points(n, k)
    assert abs(points - sums(n)).max() <= abs(small[0]) ** n
    apart = np.linalg.norm(points[:, None] - sums(deep), axis=2)
    hausdorff = max(apart.min(axis=0).max(), apart.min(axis=1).max())
    assert distance / 15 < hausdorff < distance
    words = [f"{mask:0{n}b}" for mask in reference.admissible_masks(n, k)]
    assert subtiles.tolist() == [len(word) - len(word.lstrip("1")) for word in words]


@each_k
def test_rank_order(k):
    assert rows(regions.region(9, k))[:80] == [
        VectorRepresentation.from_rank(rank, k).value for rank in range(80)
    ]

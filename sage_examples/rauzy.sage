r"""
The image of D_n beside the Rauzy fractal of the substitution 1 -> 12, 2 -> 13, 3 -> 1.

The vector of rank i matches the prefix of length i of the fixed point, but with its digits
reversed. So Sage's points are matched to ours through the reversed words::

    sage: import numpy, vzeck
    sage: n = 14
    sage: ours = vzeck.regions.rauzy_points(n, 3)
    sage: tribonacci = WordMorphism("1->12,2->13,3->1")
    sage: letters = tribonacci.fixed_point("1")[:len(ours.points)]
    sage: step = {a: list(map(float, p)) for a, p in tribonacci.rauzy_fractal_projection().items()}
    sage: theirs = numpy.cumsum([[0, 0]] + [step[a] for a in letters], axis=0)
    sage: words = [r.word.zfill(n)[::-1] for r in vzeck.decompose_many(vzeck.regions.region(n, 3))]
    sage: lengths = [vzeck.IntegerRepresentation.from_word(w, 3).value for w in words]

The subtile of a point is the letter that follows its prefix::

    sage: [int(letters[i]) - 1 for i in lengths] == ours.subtiles.tolist()
    True

One linear map takes Sage's points to ours, to within the proved distance::

    sage: linear_map = numpy.linalg.lstsq(theirs[lengths], ours.points, rcond=None)[0]
    sage: error = numpy.linalg.norm(theirs[lengths] @ linear_map - ours.points, axis=1).max()
    sage: bool(error < float(ours.distance) < 0.07)
    True

Side by side; ``show(picture)`` displays them::

    sage: tiles = [ours.points[ours.subtiles == i].tolist() for i in range(3)]
    sage: left = sum(points(tile, color=c, size=2) for tile, c in zip(tiles, ["blue", "orange", "black"]))
    sage: left.set_aspect_ratio(1)
    sage: picture = graphics_array([left, tribonacci.rauzy_fractal_plot(n=len(ours.points))])
    sage: picture.save(tmp_filename(ext=".png"))
"""

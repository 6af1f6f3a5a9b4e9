"""A naive reader of VGP files, which works out their size lines on its own."""

from collections import Counter

# For each type, the letters that hold a string or list, and which field is its count.
LISTS = {
    "seq": {"S": 0, "Q": 0, "g": 1}, "irp": {"S": 0, "Q": 0, "g": 1},
    "10x": {"S": 0, "Q": 0, "c": 1}, "pbr": {"S": 0, "A": 0, "g": 1},
    "brm": {"D": 0, "N": 0, "A": 0}, "sxs": {"C": 0, "T": 0}, "sxr": {"C": 0, "T": 0},
    "scf": {}, "sml": {"L": 0, "N": 0}, "sfl": {"L": 0, "N": 0},
}


def data_lines(text):
    return [line.rstrip() for line in text.splitlines() if line[:1].isalpha()]


def bare_lines(text):
    """Without the tags and notes that Weft puts after a tab."""
    return [line.split("\t")[0] for line in data_lines(text)]


def header_lines(text, marks):
    return [line for line in text.splitlines() if line[:1] in marks]


def check_sizes(text):
    """Asserts that the header states exactly the numbers, maxima and totals of the data."""
    lists = LISTS[text.split()[1]]
    expected = Counter({"# !": len(header_lines(text, "!"))})
    for line in data_lines(text):
        letter, *fields = line.split()
        expected[f"# {letter}"] += 1
        if letter in lists:
            size = int(fields[lists[letter]])
            expected[f"+ {letter}"] += size
            expected[f"@ {letter}"] = max(expected[f"@ {letter}"], size)
    assert sorted(header_lines(text, "#@+")) == sorted(f"{k} {n}" for k, n in expected.items())

"""The cases' tables, as SQL. Values are hashes of the row's number, so the data never varies."""

FILES = 4

WORDS = ["Corner", "GOLDEN", "Little", "Harbour", "Old Town", "Blue", "Royal", "Garden"]
PROSE = (
    "the a and of to with was were very not but we our service food table waiter evening bread "
    "soup fish wine price friendly slow cold delicious crowded unforgettable overcooked again"
)


def below(limit: int, seed: object) -> str:
    return f"pmod(xxhash64(id, {seed}), {limit})"


def fraction(seed: object) -> str:
    return f"({below(1_000_000_000, seed)} / 1e9d)"


def one_of(words: list[str], seed: object) -> str:
    return f"element_at(array({', '.join(map(repr, words))}), int({below(len(words), seed)}) + 1)"


def select(rows: int, *columns: str) -> str:
    return f"SELECT {', '.join(columns)} FROM range(0, {rows}, 1, {FILES})"


NUMBER = f"{below(1_000_000_000, 0)} AS x"
NAME = f"concat_ws(' ', '', {one_of(WORDS, 1)}, {one_of(WORDS, 2)}, 'Cafe No', id) AS name"


def numbers(rows: int) -> dict[str, str]:
    return {"numbers": select(rows, "pmod(xxhash64(id), 1000000000) AS x")}


def names(rows: int) -> dict[str, str]:
    return {"names": select(rows, NAME)}


def sales(rows: int) -> dict[str, str]:
    """Thirty columns, in each of which a tenth of the values are null."""
    values = {"price": f"{fraction(0)} * 100", "discount": f"{below(30, 1)} / 100d"}
    values |= {f"long{i}": below(10 ** (i + 1), 10 + i) for i in range(10)}
    values |= {f"int{i}": f"int({below(10 ** (i + 1), 20 + i)})" for i in range(6)}
    values |= {f"double{i}": fraction(30 + i) for i in range(6)}
    values |= {f"text{i}": f"concat({one_of(WORDS, 40 + i)}, id % {10**i})" for i in range(6)}
    columns = [
        f"if({below(10, repr(name))} = 0, NULL, {v}) AS {name}" for name, v in values.items()
    ]
    return {"sales": select(rows, *columns)}


def visits_and_shops(rows: int) -> dict[str, str]:
    shops = max(rows // 10, 1)
    return {
        "visits": select(rows, f"{below(shops, 1)} AS shop", NUMBER),
        "shops": select(shops, "id AS shop", NAME),
    }


def visits_and_offers(rows: int) -> dict[str, str]:
    """A shop has two offers on average, and about one in seven has none."""
    shops = max(rows // 10, 1)
    return {
        "visits": select(rows, f"{below(shops, 1)} AS shop", NUMBER),
        "offers": select(shops * 2, f"{below(shops, 2)} AS shop", f"{below(10**9, 3)} AS price"),
    }


def readings(rows: int) -> dict[str, str]:
    """From 1 to 19 numbers in each."""
    values = f"transform(sequence(0, {below(19, 0)}), i -> {below(10**9, 'i')}) AS xs"
    return {"readings": select(rows, values)}


def baskets(rows: int) -> dict[str, str]:
    """From one to seven items in each."""
    item = f"struct(int({below(9, 'i, 1')}) + 1 AS quantity, {below(9999, 'i, 2')} / 100d AS price)"
    return {"baskets": select(rows, f"transform(sequence(0, {below(7, 0)}), i -> {item}) AS items")}


def marks(rows: int) -> dict[str, str]:
    """A hundred rows for each key, in no order. Past 100,000 keys it is the groups that grow."""
    return marks_of_keys(rows, min(rows // 100, 100_000))


def marks_of_many_keys(rows: int) -> dict[str, str]:
    """Ten rows for each key, in no order."""
    return marks_of_keys(rows, rows // 10)


def marks_of_keys(rows: int, keys: int) -> dict[str, str]:
    key = below(max(keys, 1), 0)
    columns = f"{key} AS key", f"{fraction(1)} AS x", f"{fraction(2)} + 1 AS weight"
    return {"marks": select(rows, *columns)}


def features(rows: int) -> dict[str, str]:
    return {"features": select(rows, *(f"float({fraction(i)}) AS x{i}" for i in range(8)))}


def texts(rows: int) -> dict[str, str]:
    """From 3 to 120 words: half have under 10, and the mean is near 20."""
    length = f"int(3 * pow(40, pow({fraction(0)}, 1.7)))"
    words = f"transform(sequence(1, {length}), i -> {one_of(PROSE.split(), 'i')})"
    return {"texts": select(rows, f"concat_ws(' ', {words}) AS text")}


def records(rows: int) -> dict[str, str]:
    name = f"concat({one_of(WORDS, 1)}, ' ', id) AS name"
    return {"records": select(rows, "id", f"{fraction(0)} AS score", name)}

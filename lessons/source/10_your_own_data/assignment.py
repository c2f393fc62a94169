"""Each student's simulated data."""

from growthlab.course.assignments import Student


def data(student: Student) -> str:
    """As a spreadsheet in much of Europe or Latin America would save it."""
    fish = student.two_sexes()
    fish = fish.assign(weight=(0.01 * fish.length**3).round(), fork=(0.93 * fish.length).round(1))
    fish.columns = ["Edad", "TL (cm)", "Sexo", "Peso (g)", "FL (cm)"]
    table = fish.to_csv(sep=";", decimal=",", index=False, lineterminator="\n")
    return f"Simulated fish\n\n{table}"

"""Each student's simulated data."""

from growthlab.course.assignments import Student


def data(student: Student) -> dict[str, float]:
    return {
        "Linf": round(student.between(140, 260), 1),
        "K": round(student.truth["K"], 3),
        "t0": round(student.between(-2.2, -1), 2),
    }

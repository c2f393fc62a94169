"""Tagged fish that differ. R's results are from fishmethods."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from matplotlib.figure import Figure
from pytest import approx
from scipy import stats
from scipy.optimize import brentq, curve_fit, fsolve, minimize

import growthlab as gl


def tags(**design):
    return gl.simulate.tags(**design).to_numpy().T


@pytest.mark.parametrize(
    ("terms", "cost", "params"),
    [
        ([], 227.3, {"g_alpha": 8.61, "g_beta": 6.20, "nu": 0.440, "s": 0.991}),
        (
            ["bias", "outliers", "seasons"],
            205.3,
            {"g_alpha": 11.0, "g_beta": 7.48, "nu": 0.353, "s": 0.757}
            | {"m": -0.725, "p": 0, "u": 0.660, "w": 0.653},
        ),
    ],
)
def test_grotag_reaches_the_likelihood_of_r(terms, cost, params, public):
    fish = pd.read_csv(public / "bonito_tags.csv")
    result = gl.grotag(fish.L1, fish.L2, fish.T2 - fish.T1, (35, 55), terms, fish.T1)
    assert result.negative_log_likelihood == approx(cost, abs=0.06)
    assert result.params == approx(params, rel=0.01, abs=0.003)
    data = gl.read(fish, first_date="T1", second_date="T2", unit="years")
    read = gl.analyse(data, method="grotag", lengths=(35, 55), terms=terms)
    assert read.params["g_alpha"] == approx(params["g_alpha"], rel=0.01)


def test_grotag_gives_the_growth_of_each_group_and_tests_them():
    fast, slow = tags(Linf_cv=0, K=0.3, seed=1), tags(Linf_cv=0, seed=2)
    result = gl.grotag(*np.hstack([fast, slow]), (20, 40), group=np.repeat(["a", "b"], 200))
    truth = [(60 - L) * (1 - np.exp(-K)) for K in (0.3, 0.25) for L in (20, 40)]
    assert list(result.params.values())[:4] == approx(truth, rel=0.03) and result.p_value < 1e-6
    assert gl.grotag(*slow, group=np.arange(200) % 2).p_value > 0.01


def test_grotag_sees_outliers_and_sets_them_aside():
    first, second, years = tags(Linf_cv=0)
    assert not gl.grotag(first, second, years).warnings
    second = second + 25 * (np.arange(200) < 2)
    (warning,) = gl.grotag(first, second, years, terms=["bias"]).warnings
    assert warning.kind == "outliers" and warning.remedies == [{"terms": ["bias", "outliers"]}]
    robust = gl.grotag(first, second, years, (20, 40), ["outliers"])
    assert robust.params["g_alpha"] == approx(40 * (1 - np.exp(-0.25)), rel=0.02)


def test_james_solves_his_two_equations():
    first, second, years = tags(fish=1000, seed=2)

    def sums(params):
        left = np.exp(-params[1] * years)
        residual = (second - params[0] + (params[0] - first) * left) / (1 + left**2)
        return residual.sum(), residual @ years

    assert list(gl.james(first, second, years).params.values()) == approx(fsolve(sums, (60, 0.25)))


def test_where_fish_differ_fabens_is_low_and_says_so_and_james_is_not():
    studies = [tags(fish=600, seed=seed) for seed in range(500, 560)]
    usual, fair = ([method(*study) for study in studies] for method in (gl.fabens, gl.james))
    assert np.mean([each.params["K"] for each in usual]) == approx(0.20, abs=0.01)
    assert np.mean(["seem to differ" in str(each.warnings) for each in usual]) > 0.9
    assert np.median([each.params["K"] for each in fair]) == approx(0.25, abs=0.02)
    assert np.mean([each.intervals["K"][0] < 0.25 < each.intervals["K"][1] for each in fair]) > 0.87


def test_fish_that_are_alike_get_no_such_warning():
    fits = [gl.fabens(*tags(Linf_cv=0, seed=seed)) for seed in range(60)]
    assert not any("seem to differ" in str(each.warnings) for each in fits)


def test_the_snapper(public):
    fish = pd.read_csv(public / "cleaned_tagging_data_for_bayes.csv")
    assert gl.fabens(fish.L1, fish.L2, fish.dt).params == approx({"Linf": 65.93, "K": 0.237}, 2e-3)


def by_statsmodels(records, names, clusters):
    x = sm.add_constant(records.covariates[names].assign(length=records.mean_length))
    groups = np.column_stack([pd.factorize(records.covariates[name])[0] for name in clusters])
    return sm.OLS(records.rate, x).fit(cov_type="cluster", cov_kwds={"groups": groups.squeeze()})


def test_fish_that_share_their_weather_get_a_warning_or_wider_intervals():
    rng, month = np.random.default_rng(0), np.repeat(np.arange(24), 30)
    warmth, luck, first = rng.normal(20, 3, 24), rng.normal(0, 1, 24), rng.uniform(10, 30, 720)
    second = first + (40 - first) / 10 + (warmth / 10 + luck / 2)[month] + rng.normal(0, 0.2, 720)
    covariates = {"warmth": warmth[month], "month": month}
    records = gl.Increments(first, second, 30, "days", covariates, release=2020.04 + month / 12)
    plain, wide = (gl.ponds.gulland_holt(records, ["warmth"], cluster=c) for c in (None, ["month"]))
    assert "far too narrow" in plain.warnings[-1] and "narrow" not in str(wide.warnings)
    error = by_statsmodels(records, ["warmth"], ["month"]).bse["warmth"]
    assert wide.regression.stderr["warmth"] == approx(error, rel=0.01)


@pytest.mark.full
def test_the_salmon_bear_out_lessons_13_and_14(cached):
    salmon = pd.read_csv(gl.datasets.fetch("west_brook"), parse_dates=["date"])
    before = salmon.dropna(subset="tag")
    pairs = before.merge(before.assign(survey=before.survey - 1), on=["tag", "survey"])
    pairs = pairs.sort_values("date_x").drop_duplicates(["tag", "survey"], keep="last")
    covariates = pairs[["tag", "survey"]].assign(T=pairs.temperature_x, flow=pairs.flow_x)
    days = (pairs.date_y - pairs.date_x).dt.days
    covariates["T2"] = covariates["T"] ** 2
    brook = gl.Increments(pairs.length_mm_x, pairs.length_mm_y, days, "days", covariates)
    fits = [gl.ponds.gulland_holt(brook, names) for names in (["T", "flow"], ["T", "T2", "flow"])]
    assert [each.regression.r2 for each in fits] == approx([0.38, 0.51], abs=0.006)
    wide = by_statsmodels(fits[0].data, ["T", "flow"], ["tag", "survey"]).bse["T"]
    assert (fits[0].regression.stderr["T"], wide) == approx((0.0003405, 0.004445), rel=0.02)
    cohort, early = salmon[salmon.cohort == 1998], salmon[salmon.date < "2001"]
    paused, whole, young = (
        gl.fit(fish.age_years, fish.length_mm, "ngt").params
        for fish in (cohort, early, early[early.age_years < 2])
    )
    assert (paused["NGT"], paused["Linf"]) == approx((0.43, 245), rel=0.005)
    assert (round(whole["Linf"]), round(young["Linf"])) == (189, 159)


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda a, b, t: gl.james(a, b, np.ones(200)), "different times"),
        (lambda a, b, t: gl.james(a[:4], b[:4], t[:4]), "Too few"),
        (lambda a, b, t: gl.grotag(a, b, 365 * t), "Are they days"),
        (lambda a, b, t: gl.grotag(a, b, t, terms=["seasons"]), "date of each release"),
        (lambda a, b, t: gl.grotag(a, b, t, terms=["season"]), "seasons"),
        (lambda a, b, t: gl.grotag(a, b, t, (30, 30)), "lengths"),
        (lambda a, b, t: gl.grotag(a, b, t, fixed={"Linf": 60}), "g_alpha, g_beta, nu, s"),
        (lambda a, b, t: gl.grotag(a, b, t, fixed={"nu": 0, "s": 0}), "no scatter"),
        (lambda a, b, t: gl.james(a, b, t, fixed={"Linf": 6}), "Check Linf and its unit"),
        (lambda a, b, t: gl.fabens(a, b, t, fixed={"t0": 0}), "Linf, K"),
        (lambda a, b, t: gl.fabens(a, b, t, fixed={"K": 1}, bounds={"K": (0, 0.5)}), "outside"),
        (lambda a, b, t: gl.fabens_weight(a, b, t, 2.9, fixed={"b": 3.1}), "given twice"),
    ],
)
def test_bad_input_names_its_cause(call, says):
    with pytest.raises(gl.DataError, match=says):
        call(*tags())


def kinds(result):
    return [warning.kind for warning in result.warnings]


def recaptured(first, years, Linf, K):
    return Linf - (Linf - first) * np.exp(-K * years)


@pytest.mark.parametrize("held", [{"Linf": 55}, {"K": 0.3}])
@pytest.mark.parametrize("b", [None, 2.8])
def test_fabens_with_a_held_value_agrees_with_scipy(held, b):
    first, second, years = tags(Linf_cv=0)
    (free,) = {"Linf", "K"} - held.keys()
    guess = {"Linf": 60, "K": 0.25}[free]

    def lengths(_, value):
        return recaptured(first, years, **held, **{free: value})

    if b is None:
        fit = gl.fabens(first, second, years, fixed=held)
        (expected,), variance = curve_fit(lengths, years, second, guess)
        error = variance.item() ** 0.5
    else:
        fixed = {"Winf": 55**b} if "Linf" in held else held
        fit = gl.fabens_weight(first**b, second**b, years, fixed=fixed | {"b": b})
        (expected,), variance = curve_fit(
            lambda *given: np.log(lengths(*given)), years, np.log(second), guess
        )
        error = variance.item() ** 0.5
        if free == "Linf":
            free, expected, error = "Winf", expected**b, b * expected ** (b - 1) * error
    assert fit.params[free] == approx(expected, rel=1e-5)
    assert fit.stderr[free] == approx(error, rel=1e-3)
    assert fit.dof == 199


def james_level(first, second, years, Linf, K):
    """Each fish's term in the first of James's equations."""
    return (second - recaptured(first, years, Linf, K)) / (1 + np.exp(-2 * K * years))


@pytest.mark.parametrize(
    ("held", "free", "bracket"), [({"K": 0.3}, "Linf", (30, 90)), ({"Linf": 55}, "K", (0.1, 1))]
)
def test_james_with_a_held_value_solves_his_first_equation(held, free, bracket):
    fish = tags(fish=600)

    def level(value):
        return james_level(*fish, **held, **{free: value})

    expected = brentq(lambda value: level(value).sum(), *bracket)
    slope = (level(expected + 1e-6) - level(expected - 1e-6)).sum() / 2e-6
    error = level(expected).std(ddof=1) * 600**0.5 / abs(slope)
    fit = gl.james(*fish, fixed=held)
    assert fit.params[free] == approx(expected)
    assert fit.stderr[free] == approx(error, rel=1e-5)
    assert fit.intervals[free] == approx(stats.t.interval(0.95, 599, expected, error))


def test_a_start_or_a_bound_chooses_among_james_solutions():
    fish = tags(fish=20, Linf_cv=0.2, seed=969)  # a rare sample with two

    def sums(params):
        level = james_level(*fish, *params)
        return level.sum(), level @ fish[2]

    slow = fsolve(sums, (95, 0.07))
    fast = fsolve(sums, (48, 1.1))
    assert fast[1] > 10 * slow[1]
    assert list(gl.james(*fish).params.values()) == approx(slow)
    for choice in ({"start": {"K": 1}}, {"start": {"Linf": 50}}, {"bounds": {"K": (0.5, 2)}}):
        assert list(gl.james(*fish, **choice).params.values()) == approx(fast)


def test_james_stops_in_a_corner_of_bounds_that_hold_no_solution():
    fit = gl.james(*tags(fish=600), bounds={"Linf": (30, 50), "K": (0.05, 0.1)})
    assert fit.params == {"Linf": 50, "K": 0.1}
    assert kinds(fit).count("on_bound") == 2


def two_groups():
    fish = np.hstack([tags(K=0.3, seed=1), tags(seed=2)])
    return fish, np.repeat(["F", "M"], 200)


def francis_cost(fish, g_alpha, g_beta, nu, s):
    """The negative log-likelihood as Francis writes it, for the lengths 20 and 40."""
    first, second, years = fish
    Linf = (40 * g_alpha - 20 * g_beta) / (g_alpha - g_beta)
    mean = (Linf - first) * (1 - (1 + (g_alpha - g_beta) / (20 - 40)) ** years)
    return -stats.norm.logpdf(second - first, mean, np.hypot(nu * mean, s)).sum()


def lowest(cost, start):
    return minimize(cost, start, method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-9})


def test_a_plain_name_holds_grotags_rate_in_every_group():
    fish, sex = two_groups()
    fit = gl.grotag(*fish, (20, 40), group=sex, fixed={"g_alpha": 9, "s": 0.7})
    apart = lowest(
        lambda x: francis_cost(fish, 9, np.where(sex == "F", x[0], x[1]), x[2], 0.7), [5, 5, 0.2]
    )
    alike = lowest(lambda x: francis_cost(fish, 9, x[0], x[1], 0.7), [5, 0.2])
    assert fit.params["g_alpha[F]"] == fit.params["g_alpha[M]"] == 9
    assert [fit.params[name] for name in ("g_beta[F]", "g_beta[M]", "nu")] == approx(apart.x, 1e-4)
    assert fit.aic == approx(2 * apart.fun + 2 * 3)
    assert fit.dof == 400 - 3
    assert fit.p_value == approx(stats.chi2.sf(2 * (alike.fun - apart.fun), 1), rel=1e-3, abs=0)


def test_grotag_holds_one_groups_rate_and_then_makes_no_test():
    fish, sex = two_groups()
    fit = gl.grotag(*fish, (20, 40), group=sex, fixed={"g_alpha[M]": 8, "g_alpha": 10})
    assert (fit.params["g_alpha[F]"], fit.params["g_alpha[M]"]) == (10, 8)
    assert fit.p_value is None


def test_grotag_on_a_bound_has_the_limit_of_the_profile():
    fish = tags()
    fit = gl.grotag(*fish, (20, 40), bounds={"g_alpha": (None, 7.3)})
    low, high = fit.intervals["g_alpha"]

    def profile(g_alpha):
        return lowest(lambda x: francis_cost(fish, g_alpha, *x), [5, 0.2, 0.7]).fun

    assert high == approx(7.3) and kinds(fit) == ["on_bound"]
    # The limit is interpolated between steps, so it is near the critical value and not on it.
    assert (2 * (profile(low) - profile(7.3))) ** 0.5 == approx(stats.t.ppf(0.975, 196), rel=0.03)


def in_weight(first, second, years, **settings):
    return gl.fabens_weight(first**3, second**3, years, **settings)


# Each method, one of its parameters, and a value that is too low for it.
SETTABLE = [
    (gl.fabens, "K", 0.15),
    (gl.fabens, "Linf", 50),
    (in_weight, "K", 0.15),
    (in_weight, "Winf", 50**3),
    (gl.james, "K", 0.15),
    (gl.james, "Linf", 50),
    (gl.grotag, "g_beta", 2),
    (gl.grotag, "nu", 0.1),
]


@pytest.mark.parametrize(("method", "name", "value"), SETTABLE)
def test_start_fixed_and_bounds_even_as_text(method, name, value):
    fish = tags(fish=600)
    free = method(*fish)
    held = method(*fish, fixed={name: str(value)})
    assert (held.params[name], held.stderr[name]) == (value, 0)
    assert held.intervals[name] == (value, value)
    assert held.dof == free.dof + 1 and "on_bound" not in kinds(held)

    stopped = method(*fish, bounds={name: (str(value / 2), str(value))})
    assert stopped.params == approx(held.params, rel=1e-4) and "on_bound" in kinds(stopped)
    low, high = stopped.intervals[name]
    assert value / 2 <= low < high <= value

    just_above = 1.001 * free.params[name]
    loose = method(*fish, start={name: str(value)}, bounds={name: (None, just_above)})
    assert loose.params == approx(free.params, rel=1e-4) and "on_bound" not in kinds(loose)
    assert loose.intervals[name][1] == just_above


@pytest.mark.parametrize("method", [gl.fabens, gl.james])
def test_with_both_values_held_nothing_is_estimated(method):
    fit = method(*tags(), fixed={"Linf": 60, "K": 0.25})
    assert fit.intervals == {"Linf": (60, 60), "K": (0.25, 0.25)} and fit.dof == 200


@pytest.mark.parametrize("method", [gl.fabens, gl.james])
def test_a_known_linf_gives_k_from_one_size_and_one_interval(method):
    fit = method(np.full(20, 20), np.resize([29.9, 30.1], 20), np.ones(20), fixed={"Linf": 40})
    assert fit.params["K"] == approx(np.log(2))


def test_groups_in_weight_share_a_parameter_as_scipy_fits_it():
    (first, second, years), sex = two_groups()
    farm = gl.WeightIncrements(first**2.9, second**2.9, years, "years", group=sex, length_unit="g")
    tests = farm.kimura(fixed={"b": 2.9})

    def log_weights(_, Winf, K_F, K_M):
        K = np.where(sex == "F", K_F, K_M)
        return 2.9 * np.log(recaptured(first, years, Winf ** (1 / 2.9), K))

    expected, _ = curve_fit(log_weights, years, 2.9 * np.log(second), [60**2.9, 0.3, 0.25])
    assert tests.fits["same Winf"].vector == approx(expected, rel=1e-4)
    assert tests.differ and tests.unit_of("Winf[F]") == "g"
    assert tests.plot(Figure().subplots()).get_xlabel() == "Mean weight (g)"


def test_groups_hold_a_value_in_each():
    fish, sex = two_groups()
    tests = gl.Increments(*fish, "years", group=sex).kimura(fixed={"Linf": 60})
    first, second, years = fish[:, sex == "M"]
    (K,), _ = curve_fit(lambda _, K: recaptured(first, years, 60, K), years, second, 0.2)
    assert tests.params["K[M]"] == approx(K, rel=1e-5) and tests.intervals["Linf"] == (60, 60)


def test_warnings_and_refusals_offer_other_methods():
    (warning,) = [each for each in gl.fabens(*tags(fish=600)).warnings if each.remedies]
    assert warning.remedies == [{"method": "james"}, {"method": "grotag"}]
    first, _, years = tags()
    with pytest.raises(gl.DataError) as refusal:
        gl.james(first, first + years**2, years)
    assert refusal.value.remedies == [{"method": "grotag"}]


def records(kind=gl.Increments, length_unit="cm"):
    (first, second, years), sex = two_groups()
    covariates = {"tag": np.arange(400) // 2}
    columns = first, second, 12 * years, "months", covariates, sex, 2020 + years
    return kind(*columns, length_unit=length_unit, repeated="tag")


@pytest.mark.parametrize(
    ("make", "method", "name", "unit"),
    [
        (lambda: gl.fabens(*tags()), "fabens", "K", ""),
        (lambda: gl.james(*tags()), "james", "K", ""),
        (lambda: gl.grotag(*tags()), "grotag", "g_alpha", "length per year"),
        (lambda: records().fabens(), "fabens", "K", "per year"),
        (lambda: records().kimura(), "fabens", "Linf[F]", "cm"),
        (lambda: records().kimura().fits["same K"], "fabens", "K", "per year"),
        (lambda: records().kimura().separate["F"], "fabens", "Linf", "cm"),
        (lambda: records(gl.WeightIncrements, "g").fabens(), "fabens", "Winf", "g"),
        (lambda: records(gl.WeightIncrements, "g").kimura(), "fabens", "Winf[M]", "g"),
    ],
)
def test_each_result_knows_its_method_and_units_and_pickles(make, method, name, unit):
    result = make()
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.method_name, copy.unit_of(name)) == (method, unit)
    assert json.dumps(copy.to_dict(), allow_nan=False) == json.dumps(result.to_dict())
    picture = copy.pictures()[-1]
    assert copy.measured_in.size in picture.draw(Figure()).get_ylabel()


@pytest.mark.parametrize("kind", [gl.Increments, gl.WeightIncrements])
def test_records_are_rebuilt_from_their_call_and_split_into_groups(kind):
    data = records(kind)
    call = data.made_by()
    again = getattr(gl, call.name)(**call.arguments)
    assert type(again) is kind and again.to_frame().equals(data.to_frame())
    assert (again.length_unit, again.repeated) == ("cm", "tag")
    assert (again.group == data.group).all() and (again.release == data.release).all()
    males = data.drop_negative().by_group()["M"]
    assert type(males) is kind and not males.has_groups and not males.warnings
    assert males.first.tolist() == data.first[200:][data.rate[200:] >= 0].tolist()
    assert (males.length_unit, males.repeated) == ("cm", "tag")

"""What reports cite."""

from ..ages.models import MODELS

VON_BERTALANFFY_1938 = MODELS["vbgf"].source
SORIANO_1992 = MODELS["biphasic_k"].source
PAULY_1992 = MODELS["ngt"].source
BEVERTON_HOLT_1957 = (
    "Beverton, R. J. H. and Holt, S. J. (1957). On the Dynamics of Exploited Fish Populations. "
    "Fishery Investigations, Series II, 19. HMSO, London."
)
BHATTACHARYA_1967 = (
    "Bhattacharya, C. G. (1967). A simple method of resolution of a distribution into Gaussian "
    "components. Biometrics 23: 115–135."
)
BURNHAM_ANDERSON_2002 = (
    "Burnham, K. P. and Anderson, D. R. (2002). Model Selection and Multimodel Inference, 2nd "
    "edition. Springer, New York."
)
CASSIE_1950 = (
    "Cassie, R. M. (1950). The analysis of polymodal frequency distributions by the probability "
    "paper method. New Zealand Science Review 8: 89–91."
)
CHAPMAN_ROBSON_1960 = (
    "Chapman, D. G. and Robson, D. S. (1960). The analysis of a catch curve. Biometrics 16: "
    "354–368."
)
CHEN_1992 = (
    "Chen, Y., Jackson, D. A. and Harvey, H. H. (1992). A comparison of von Bertalanffy and "
    "polynomial functions in modelling fish growth data. Canadian Journal of Fisheries and Aquatic "
    "Sciences 49: 1228–1235."
)
DE_GRAAF_PREIN_2005 = (
    "de Graaf, G. and Prein, M. (2005). Fitting growth with the von Bertalanffy growth function: a "
    "comparison of three approaches of multivariate analysis of fish growth in aquaculture "
    "experiments. Aquaculture Research 36: 100–109."
)
EFRON_TIBSHIRANI_1993 = (
    "Efron, B. and Tibshirani, R. J. (1993). An Introduction to the Bootstrap. Chapman and Hall, "
    "New York."
)
FABENS_1965 = (
    "Fabens, A. J. (1965). Properties and fitting of the von Bertalanffy growth curve. Growth 29: "
    "265–289."
)
FOURNIER_1990 = (
    "Fournier, D. A., Sibert, J. R., Majkowski, J. and Hampton, J. (1990). MULTIFAN, a "
    "likelihood-based method for estimating growth parameters and age composition from multiple "
    "length frequency data sets. Canadian Journal of Fisheries and Aquatic Sciences 47: 301–317."
)
FRANCIS_1988 = (
    "Francis, R. I. C. C. (1988). Maximum likelihood estimation of growth and growth variability "
    "from tagging data. New Zealand Journal of Marine and Freshwater Research 22: 43–51."
)
FRANCIS_1990 = (
    "Francis, R. I. C. C. (1990). Back-calculation of fish length: a critical review. Journal of "
    "Fish Biology 36: 883–902."
)
GULLAND_HOLT_1959 = (
    "Gulland, J. A. and Holt, S. J. (1959). Estimation of growth parameters for data at unequal "
    "time intervals. Journal du Conseil 25: 47–49."
)
HAMEL_COPE_2022 = (
    "Hamel, O. S. and Cope, J. M. (2022). Development and considerations for application of a "
    "longevity-based prior for the natural mortality rate. Fisheries Research 256: 106477."
)
HARDING_1949 = (
    "Harding, J. P. (1949). The use of probability paper for the graphical analysis of polymodal "
    "frequency distributions. Journal of the Marine Biological Association of the United Kingdom "
    "28: 141–153."
)
HOENIG_1983 = (
    "Hoenig, J. M. (1983). Empirical use of longevity data to estimate mortality rates. Fishery "
    "Bulletin 81: 898–903."
)
HORDYK_2016 = (
    "Hordyk, A. R., Ono, K., Prince, J. D. and Walters, C. J. (2016). A simple length-structured "
    "model based on life history ratios and incorporating size-dependent selectivity: application "
    "to spawning potential ratios for data-poor stocks. Canadian Journal of Fisheries and Aquatic "
    "Sciences 73: 1787–1799."
)
JAMES_1991 = (
    "James, I. R. (1991). Estimation of von Bertalanffy growth curve parameters from recapture "
    "data. Biometrics 47: 1519–1530."
)
JOHANSEN_1980 = (
    "Johansen, S. (1980). The Welch-James approximation to the distribution of the residual sum "
    "of squares in a weighted linear regression. Biometrika 67: 85–92."
)
KIMURA_1980 = (
    "Kimura, D. K. (1980). Likelihood methods for the von Bertalanffy growth curve. Fishery "
    "Bulletin 77: 765–776."
)
LINDSTROM_BATES_1990 = (
    "Lindstrom, M. J. and Bates, D. M. (1990). Nonlinear mixed effects models for repeated "
    "measures data. Biometrics 46: 673–687."
)
LOPEZ_VEIGA_1979 = (
    "López Veiga, E. C. (1979). Fitting von Bertalanffy growth curves in short-lived fish species. "
    "A new approach. Investigación Pesquera 43(1): 179–186."
)
MACDONALD_PITCHER_1979 = (
    "Macdonald, P. D. M. and Pitcher, T. J. (1979). Age-groups from size-frequency data: a "
    "versatile and efficient method of analyzing distribution mixtures. Journal of the Fisheries "
    "Research Board of Canada 36: 987–1001."
)
PAULY_1980 = (
    "Pauly, D. (1980). On the interrelationships between natural mortality, growth parameters, and "
    "mean environmental temperature in 175 fish stocks. Journal du Conseil 39: 175–192."
)
PAULY_DAVID_1981 = (
    "Pauly, D. and David, N. (1981). ELEFAN I, a BASIC program for the objective extraction of "
    "growth parameters from length-frequency data. Meeresforschung 28: 205–211."
)
PAULY_MUNRO_1984 = (
    "Pauly, D. and Munro, J. L. (1984). Once more on the comparison of growth in fish and "
    "invertebrates. Fishbyte 2: 21."
)
SATHIANANDAN_2014 = (
    "Sathianandan, T. V. (2014). Estimation of growth parameters. In Training Manual on Fish Stock "
    "Assessment and Management. CMFRI."
)
SMITH_2012 = (
    "Smith, M. W., Then, A. Y., Wor, C., Ralph, G., Pollock, K. H. and Hoenig, J. M. (2012). "
    "Recommendations for catch-curve analysis. North American Journal of Fisheries Management 32: "
    "956–967."
)
TANAKA_1962 = (
    "Tanaka, S. (1962). A method of analysing a polymodal frequency distribution and its "
    "application to the length distribution of the porgy. Journal of the Fisheries Research Board "
    "of Canada 19: 1143–1159."
)
THEN_2015 = (
    "Then, A. Y., Hoenig, J. M., Hall, N. G. and Hewitt, D. A. (2015). Evaluating the predictive "
    "performance of empirical estimators of natural mortality rate using information on over 200 "
    "fish species. ICES Journal of Marine Science 72: 82–92."
)


def cited(reference: str) -> str:
    """A reference as running text cites it: its first author and its year."""
    authors, rest = reference.split(" (", 1)
    first = authors.split(",")[0]
    others = " et al." if authors.count(",") > 1 else ""
    return f"{first}{others} {rest[:4]}"

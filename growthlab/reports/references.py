"""What a report may cite, by the short form that its text uses."""

from ..ages.models.classic import SOURCE

REFERENCES = {
    "Burnham and Anderson 2002": "Burnham, K. P. and Anderson, D. R. (2002). Model Selection and "
    "Multimodel Inference, 2nd edition. Springer, New York.",
    "Chen et al. 1992": "Chen, Y., Jackson, D. A. and Harvey, H. H. (1992). A comparison of von "
    "Bertalanffy and polynomial functions in modelling fish growth data. Canadian Journal of "
    "Fisheries and Aquatic Sciences 49: 1228–1235.",
    "Efron and Tibshirani 1993": "Efron, B. and Tibshirani, R. J. (1993). An Introduction to the "
    "Bootstrap. Chapman and Hall, New York.",
    "Fabens 1965": "Fabens, A. J. (1965). Properties and fitting of the von Bertalanffy growth "
    "curve. Growth 29: 265–289.",
    "Fournier et al. 1990": "Fournier, D. A., Sibert, J. R., Majkowski, J. and Hampton, J. (1990). "
    "MULTIFAN, a likelihood-based method for estimating growth parameters and age composition from "
    "multiple length frequency data sets. Canadian Journal of Fisheries and Aquatic Sciences 47: "
    "301–317.",
    "Kimura 1980": "Kimura, D. K. (1980). Likelihood methods for the von Bertalanffy growth curve. "
    "Fishery Bulletin 77: 765–776.",
    "Macdonald and Pitcher 1979": "Macdonald, P. D. M. and Pitcher, T. J. (1979). Age-groups from "
    "size-frequency data: a versatile and efficient method of analyzing distribution mixtures. "
    "Journal of the Fisheries Research Board of Canada 36: 987–1001.",
    "Pauly and David 1981": "Pauly, D. and David, N. (1981). ELEFAN I, a BASIC program for the "
    "objective extraction of growth parameters from length-frequency data. Meeresforschung 28: "
    "205–211.",
    "Pauly and Munro 1984": "Pauly, D. and Munro, J. L. (1984). Once more on the comparison of "
    "growth in fish and invertebrates. Fishbyte 2: 21.",
    "von Bertalanffy 1938": SOURCE,
    "Beverton and Holt 1957": "Beverton, R. J. H. and Holt, S. J. (1957). On the Dynamics of "
    "Exploited Fish Populations. Fishery Investigations, Series II, 19. HMSO, London.",
    "Francis 1988": "Francis, R. I. C. C. (1988). Maximum likelihood estimation of growth and "
    "growth variability from tagging data. New Zealand Journal of Marine and Freshwater Research "
    "22: 43–51.",
    "Francis 1990": "Francis, R. I. C. C. (1990). Back-calculation of fish length: a critical "
    "review. Journal of Fish Biology 36: 883–902.",
    "Gulland and Holt 1959": "Gulland, J. A. and Holt, S. J. (1959). Estimation of growth "
    "parameters for data at unequal time intervals. Journal du Conseil 25: 47–49.",
    "James 1991": "James, I. R. (1991). Estimation of von Bertalanffy growth curve parameters from "
    "recapture data. Biometrics 47: 1519–1530.",
    "Lindstrom and Bates 1990": "Lindstrom, M. J. and Bates, D. M. (1990). Nonlinear mixed effects "
    "models for repeated measures data. Biometrics 46: 673–687.",
    "Then et al. 2015": "Then, A. Y., Hoenig, J. M., Hall, N. G. and Hewitt, D. A. (2015). "
    "Evaluating the predictive performance of empirical estimators of natural mortality rate using "
    "information on over 200 fish species. ICES Journal of Marine Science 72: 82–92.",
}

# Writes references.json from the fish in data/. Run it from this folder: Rscript references.R
# It needs only R, MASS and nlme, and uses nothing of growthlab's.

library(MASS)
library(nlme)

load_data <- function(name) read.csv(file.path("data", paste0(name, ".csv")))
vbgf <- function(age, Linf, K, t0) Linf * (1 - exp(-K * (age - t0)))
root <- function(f, low, high) uniroot(f, c(low, high), tol = 1e-11)$root
references <- list()

# ---- Shared tools ----

# Estimates with their standard errors and limits from Student's t.
with_limits <- function(params, stderr, dof) {
  names(stderr) <- names(params)
  half <- qt(0.975, dof) * stderr
  list(params = params, stderr = stderr, intervals = Map(c, params - half, params + half))
}

minimise <- function(cost, start) {
  safe <- function(x) {
    value <- suppressWarnings(cost(x))
    if (is.finite(value)) value else 1e10
  }
  control <- list(parscale = pmax(abs(start), 0.1) / 20, reltol = 1e-14, maxit = 2000)
  fit <- optim(start, safe, method = "BFGS", control = control)
  stopifnot(fit$convergence == 0)
  fit
}

likelihood_errors <- function(cost, best) {
  steps <- list(ndeps = 1e-4 * pmax(abs(best), 0.1))
  sqrt(diag(solve(optimHess(best, cost, control = steps))))
}

# ---- The age-length key, with the variance of two-stage sampling ----

fish <- load_data("stratified_normal")
classes <- split(fish, floor(fish$length / 5))
share <- sapply(classes, nrow) / nrow(fish)
aged <- lapply(classes, na.omit)
count <- sapply(aged, nrow)
key <- t(sapply(1:6, function(age) {
  q <- sapply(aged, function(class) mean(class$age == age))
  means <- sapply(aged, function(class) mean(class$length[class$age == age]))
  p <- sum(share * q)
  within <- sum((share^2 * q * (1 - q) / (count - 1))[count > 1])
  error <- sqrt(within + sum(share * (q - p)^2) / nrow(fish))
  c(
    fish = p * nrow(fish), proportion = p, "standard error" = error,
    "95% from" = max(p - 1.96 * error, 0), to = min(p + 1.96 * error, 1),
    "mean length" = sum(share * q * means, na.rm = TRUE) / p
  )
}))
references$key <- as.list(as.data.frame(key))

# ---- Fish chosen by length: one likelihood of the aged and the unaged ----

# The s.d. of length is a power of its mean. For the log-normal, that s.d. over the mean is sdlog.
densities <- list(
  normal = function(x, mean, sd) dnorm(x, mean, sd),
  lognormal = function(x, mean, sd) dlnorm(x, log(mean) - (sd / mean)^2 / 2, sd / mean)
)

stratified_cost <- function(fish, density) {
  aged <- na.omit(fish)
  unaged <- rle(sort(fish$length[is.na(fish$age)])) # each length, and how many fish have it
  function(x) {
    mean <- vbgf(1:6, x[1], x[2], x[3])
    sd <- x[4] * (mean / 35)^x[5]
    share <- exp(c(0, x[6:10])) / sum(exp(c(0, x[6:10])))
    joint <- function(length, age) share[age] * density(length, mean[age], sd[age])
    any_age <- rowSums(outer(unaged$values, 1:6, joint))
    -sum(log(joint(aged$length, aged$age))) - sum(unaged$lengths * log(any_age))
  }
}

for (case in c("normal", "lognormal", "few_aged")) {
  shape <- if (case == "lognormal") "lognormal" else "normal"
  fish <- load_data(paste0("stratified_", shape))
  if (case == "few_aged") { # only the first two of each 5 cm class
    fish$age[ave(fish$length, floor(fish$length / 5), FUN = seq_along) > 2] <- NA
  }
  start <- c(Linf = 60, K = 0.35, t0 = -0.4, sd = 4, power = 0.8, -0.35 * 1:5)
  fits <- lapply(densities, function(density) minimise(stratified_cost(fish, density), start))
  stopifnot(names(which.min(sapply(fits, `[[`, "value"))) == shape)
  cost <- stratified_cost(fish, densities[[shape]])
  best <- fits[[shape]]$par
  errors <- likelihood_errors(cost, best)
  allowed <- fits[[shape]]$value + qt(0.975, sum(!is.na(fish$age)) - 3)^2 / 2
  profile_limits <- function(at) {
    excess <- function(value) {
      minimise(function(rest) cost(append(rest, value, at - 1)), best[-at])$value - allowed
    }
    limit <- function(side) uniroot(excess, best[at] + side * c(1, 3.5) * errors[at], tol = 1e-6)$root
    unname(c(limit(-1), limit(1)))
  }
  references$stratified[[case]] <- list(
    params = best[1:3], stderr = errors[1:3],
    intervals = lapply(c(Linf = 1, K = 2, t0 = 3), profile_limits),
    proportions = unname(exp(c(0, best[6:10])) / sum(exp(c(0, best[6:10])))),
    negative_log_likelihood = fits[[shape]]$value
  )
}

# ---- Back-calculation ----

fish <- load_data("scales")
rings <- as.matrix(fish[paste0("ring", 1:5)])
line <- setNames(coef(lm(length ~ radius, fish)), c("a", "b"))
fraser_lee <- function(a) a + (fish$length - a) * rings / fish$radius
usual <- function(radius) line[["a"]] + line[["b"]] * radius
by_age <- function(lengths) {
  tests <- apply(lengths, 2, t.test)
  list(lengths = c(na.omit(c(t(lengths)))), table = list(
    "mean length" = unname(colMeans(lengths, na.rm = TRUE)),
    "95% from" = unname(sapply(tests, function(test) test$conf.int[1])),
    to = unname(sapply(tests, function(test) test$conf.int[2]))
  ))
}
references$back_calculation <- list(
  line = line,
  fraser_lee = by_age(fraser_lee(line[["a"]])),
  given_intercept = by_age(fraser_lee(12)),
  body_proportional = by_age(usual(rings) * fish$length / usual(fish$radius))
)

# ---- A curve for each fish ----

fish <- load_data("individuals")
fit <- nlme(
  length ~ Linf * (1 - exp(-K * (age - t0))), fish,
  fixed = Linf + K + t0 ~ 1, random = Linf + K ~ 1 | fish,
  start = c(Linf = 60, K = 0.35, t0 = -0.4), method = "ML"
)
between <- as.matrix(fit$modelStruct$reStruct[[1]]) * fit$sigma^2
# growthlab counts degrees of freedom by fish, where nlme counts them by length.
references$individuals <- c(with_limits(fixef(fit), sqrt(diag(vcov(fit))), 40 - 1), list(
  spread = c(sqrt(diag(between)), residual = fit$sigma),
  correlation = cov2cor(between)[1, 2],
  own = as.list(coef(fit)[as.character(1:40), c("Linf", "K")])
))

# ---- Weight ----

fish <- load_data("aged")
fit <- lm(log(weight) ~ log(length), fish)
a <- exp(coef(fit)[[1]])
errors <- unname(sqrt(diag(vcov(fit))))
references$length_weight <- list(
  params = c(a = a, b = coef(fit)[[2]]),
  stderr = c(a = a * errors[1], b = errors[2]),
  intervals = list(a = unname(exp(confint(fit)[1, ])), b = unname(confint(fit)[2, ])),
  sigma = sigma(fit),
  mean_at_40 = exp(predict(fit, data.frame(length = 40))[[1]] + sigma(fit)^2 / 2)
)

# Least squares on the log scale, with limits from the profile of the sum of squares.
profiled <- function(formula, data, start) {
  fit <- nls(formula, data, start, control = nls.control(tol = 1e-7))
  limits <- suppressMessages(confint(profile(fit, delta.t = 0.2)))
  list(
    params = coef(fit), stderr = sqrt(diag(vcov(fit))),
    intervals = lapply(asplit(limits, 1), as.vector)
  )
}
twice <- load_data("weighed_twice")
for (b in c(3, 3.2)) {
  references$weight_at_age[[format(b)]] <- profiled(
    log(weight) ~ log(Winf) + b * log(1 - exp(-K * (age - t0))),
    fish, c(Winf = 2500, K = 0.35, t0 = -0.4)
  )
  references$weight_increments[[format(b)]] <- profiled(
    log(second) ~ b * log(Winf^(1 / b) - (Winf^(1 / b) - first^(1 / b)) * exp(-K * interval)),
    twice, c(Winf = 2500, K = 0.5)
  )
}

# ---- GROTAG, in the form of Francis (1988), at lengths of 25 and 45 ----

tags <- load_data("tags")
francis <- function(first, time, g_alpha, g_beta, alpha = 25, beta = 45) {
  Linf <- (beta * g_alpha - alpha * g_beta) / (g_alpha - g_beta)
  (Linf - first) * (1 - (1 + (g_alpha - g_beta) / (alpha - beta))^time)
}

grotag <- function(column, start, labels = "") {
  gain <- tags[[column]] - tags$first
  cost <- function(x) {
    x <- c(x, m = 0, p = 0, u = 0, w = 0) # a term that is not fitted is zero
    phi <- function(t) x[["u"]] * sin(2 * pi * (t - x[["w"]])) / (2 * pi)
    time <- tags$interval + phi(tags$release + tags$interval) - phi(tags$release)
    mu <- francis(tags$first, time, x[paste0("g_alpha", labels)], x[paste0("g_beta", labels)])
    lambda <- dnorm(gain, mu + x[["m"]], sqrt((x[["nu"]] * mu)^2 + x[["s"]]^2))
    -sum(log((1 - x[["p"]]) * lambda + x[["p"]] / diff(range(gain))))
  }
  fit <- minimise(cost, start)
  result <- with_limits(fit$par, likelihood_errors(cost, fit$par), nrow(tags) - length(start))
  for (name in intersect(c("nu", "s", "p", "u"), names(start))) {
    result$intervals[[name]] <- pmax(result$intervals[[name]], 0)
  }
  c(result, negative_log_likelihood = fit$value, aic = 2 * fit$value + 2 * length(start))
}

start <- c(g_alpha = 9.6, g_beta = 4.4, nu = 0.2, s = 0.6)
labels <- paste0("[", tags$group, "]")
rates <- setNames(rep(start[1:2], 3), outer(names(start)[1:2], unique(labels), paste0))
fits <- list(
  plain = grotag("plain", start),
  seasons = grotag("seasons", c(start, u = 0.7, w = 0.3)),
  outliers = grotag("outliers", c(start, p = 0.06)),
  bias = grotag("bias", c(start, m = -0.8)),
  all = grotag("all", c(start, u = 0.7, w = 0.3, p = 0.06, m = -0.8)),
  groups = grotag("plain", c(rates, start[3:4]), labels)
)
ratio <- 2 * (fits$plain$negative_log_likelihood - fits$groups$negative_log_likelihood)
added <- length(fits$groups$params) - length(fits$plain$params)
fits$groups$p_value <- pchisq(ratio, added, lower.tail = FALSE)
fits$plain$from_30_in_2_years <- 30 + francis(30, 2, fits$plain$params[[1]], fits$plain$params[[2]])
biased <- fits$bias$params
fits$bias$first_five_gains <- with(
  tags[1:5, ], francis(first, interval, biased[["g_alpha"]], biased[["g_beta"]]) + biased[["m"]]
)
references$grotag <- fits

# ---- James: weighted residuals sum to zero, and so do they times the time at liberty ----

tags <- load_data("tags_varied")
n <- nrow(tags)
residual <- deriv(
  ~ (second - first - (Linf - first) * (1 - exp(-K * interval))) / (1 + exp(-2 * K * interval)),
  c("Linf", "K"), function(Linf, K, first, second, interval) NULL
)
residuals_at <- function(Linf, K) residual(Linf, K, tags$first, tags$second, tags$interval)
instruments <- cbind(1, tags$interval)
Linf_at <- function(K) root(function(Linf) sum(residuals_at(Linf, K)), 10, 1000)
K <- root(function(K) sum(residuals_at(Linf_at(K), K) * tags$interval), 0.1, 1)
best <- residuals_at(Linf_at(K), K)
bread <- solve(crossprod(instruments, attr(best, "gradient")))
sandwich <- bread %*% crossprod(instruments * c(best)) %*% t(bread) * n / (n - 2)

# With K held, the second sum over its standard error is a t value. Limits are where it is too large.
held <- function(K) {
  r <- residuals_at(Linf_at(K), K)
  slope <- attr(r, "gradient")[, "Linf"]
  centred <- tags$interval - weighted.mean(tags$interval, slope)
  list(
    t = sum(r * centred) / sqrt(sum((r * centred)^2) * n / (n - 2)),
    Linf_error = sqrt(sum(r^2)) / abs(sum(slope))
  )
}
critical <- qt(0.975, n - 2)
too_large <- function(K) held(K)$t^2 - critical^2
K_limits <- c(root(too_large, K / 2, K), root(too_large, K, 2 * K))
# Linf goes as far as it can while the squares of its own t value and of K's stay within the limit.
Linf_limit <- function(side) {
  reach <- function(K) side * Linf_at(K) + held(K)$Linf_error * sqrt(-too_large(K))
  side * optimize(reach, K_limits, maximum = TRUE, tol = 1e-9)$objective
}
references$james <- list(
  params = c(Linf = Linf_at(K), K = K), stderr = sqrt(diag(sandwich)),
  intervals = list(Linf = c(Linf_limit(-1), Linf_limit(1)), K = K_limits)
)

# ---- Ponds: sandwich errors by cluster, with the usual correction for few clusters ----

ponds <- load_data("ponds")
fit <- lm(I((second - first) / days) ~ I((first + second) / 2) + density, ponds)
b <- setNames(coef(fit), c("intercept", "mean length", "density"))
X <- model.matrix(fit)
by_cluster <- function(cluster) {
  scores <- rowsum(X * resid(fit), cluster)
  correction <- nrow(scores) / (nrow(scores) - 1) * (nrow(X) - 1) / df.residual(fit)
  correction * solve(crossprod(X)) %*% crossprod(scores) %*% solve(crossprod(X))
}
both <- by_cluster(ponds$pond) + by_cluster(ponds$period) - by_cluster(paste(ponds$pond, ponds$period))
references$ponds <- list(
  curve = c(Linf = -(b[[1]] + b[[3]] * mean(ponds$density)) / b[[2]], K = -365 * b[[2]]),
  none = with_limits(b, sqrt(diag(vcov(fit))), df.residual(fit)),
  pond = with_limits(b, sqrt(diag(by_cluster(ponds$pond))), 20 - 1),
  "pond and period" = with_limits(b, sqrt(diag(both)), 16 - 1)
)

# With Linf held at 40, the line has no intercept, and density changes K.
to_go <- 40 - (ponds$first + ponds$second) / 2
fit <- lm(I((second - first) / days) ~ 0 + to_go + to_go:density, ponds)
at_mean_density <- 365 * c(1, mean(ponds$density))
references$ponds$forced <- list(
  K = sum(at_mean_density * coef(fit)),
  stderr = sqrt(c(at_mean_density %*% vcov(fit) %*% at_mean_density)),
  K_at_density_5 = 365 * sum(c(1, 5) * coef(fit)),
  squares = anova(fit)[["Sum Sq"]]
)

# ---- Mortality ----

catch <- load_data("catch")
converted <- function(Linf, K) {
  inside <- catch[catch$mid + 1 < Linf & catch$count > 0, ]
  age_at <- function(length) -log(1 - length / Linf) / K
  years <- log((Linf - inside$mid + 1) / (Linf - inside$mid - 1)) / K
  list(mid = inside$mid, age = age_at(inside$mid), height = log(inside$count / years))
}
# By default: from the class after the highest point, to the last one that is under 0.8 Linf.
usual_classes <- function(Linf, K) {
  points <- converted(Linf, K)
  range(points$mid[points$mid > points$mid[which.max(points$height)] & points$mid + 1 < 0.8 * Linf])
}
catch_curve <- function(Linf, K, lengths) {
  points <- as.data.frame(converted(Linf, K))
  fit <- lm(height ~ age, points[points$mid >= lengths[1] & points$mid <= lengths[2], ])
  rising <- points[points$mid <= lengths[1], ]
  taken <- exp(rising$height - predict(fit, rising))
  around <- which(taken > 0.5)[1] - 1:0
  c(
    with_limits(c(Z = -coef(fit)[[2]]), sqrt(vcov(fit)[2, 2]), df.residual(fit)),
    list(Lc = approx(taken[around], rising$mid[around], 0.5)$y, n = nobs(fit))
  )
}
references$catch_curve <- list(
  chosen = catch_curve(60, 0.35, c(29, 51)),
  default = catch_curve(60, 0.35, usual_classes(60, 0.35))
)

# Linf 60 cm, K 0.35, 24 degrees C, and an oldest age of 12. The factors are growthlab's assumption.
then_growth <- function(Linf, K) 4.118 * K^0.73 * Linf^-0.33
M <- c(
  "Then, growth" = then_growth(60, 0.35),
  Pauly = 10^(-0.0066 - 0.279 * log10(60) + 0.6543 * log10(0.35) + 0.4634 * log10(24)),
  "Then, oldest age" = 4.899 * 12^-0.916,
  Hoenig = exp(1.46 - 1.01 * log(12)),
  "Hamel and Cope" = 5.4 / 12
)
factor <- c(3, 3, 2, 2, exp(1.96 * 0.31))
references$natural_mortality <- list(
  params = M, stderr = M * log(factor) / 1.96, intervals = Map(c, M / factor, M * factor)
)

# ---- Yield per recruit: the integral over age of F, times survivors, times weight ----

over_life <- function(f) integrate(f, 0, Inf, rel.tol = 1e-11)$value
yield <- function(F, Winf, K, t0, M, tr, tc) {
  over_life(function(t) F * exp(-M * (tc - tr) - (F + M) * t) * Winf * vbgf(tc + t, 1, K, t0)^3)
}
# The F at which the slope of the yield is this share of its slope at F = 0.
F_at_slope <- function(share, K, t0, M, tc) {
  slope <- function(F) {
    over_life(function(t) (1 - F * t) * exp(-(F + M) * t) * vbgf(tc + t, 1, K, t0)^3)
  }
  wanted <- share * slope(0)
  if (slope(100 * M) > wanted) Inf else root(function(F) slope(F) - wanted, 0, 100 * M)
}
reference_points <- function(...) c(Fmax = F_at_slope(0, ...), F0.1 = F_at_slope(0.1, ...))
references$yield <- list(
  per_recruit = sapply(c(0.1, 0.5, 2), yield, 2500, 0.35, -0.4, 0.45, 0.5, 1.5),
  early_capture = reference_points(0.35, -0.4, 0.45, 1.5),
  late_capture = reference_points(0.35, -0.4, 0.45, 5)
)

# ---- Advice: the estimates, and 20,000 draws for the doubt in them ----

fit <- nls(
  length ~ vbgf(age, Linf, K, t0), load_data("aged"), c(Linf = 60, K = 0.35, t0 = -0.4),
  control = nls.control(tol = 1e-7)
)
growth <- coef(fit)[1:2]
age_at <- function(length, Linf, K) -log(1 - length / Linf) / K
# Fish are caught from 20 cm, and M comes from growth.
advice <- function(Linf, K, M_factor) {
  M <- then_growth(Linf, K) * M_factor
  biomass <- function(t) -M * t + 3 * log(vbgf(t, 1, K, 0))
  heaviest <- optimize(biomass, c(0, 50), maximum = TRUE, tol = 1e-9)$maximum
  F0.1 <- F_at_slope(0.1, K, 0, M, age_at(20, Linf, K))
  c(Linf = Linf, K = K, M = M, F0.1 = F0.1, Lopt = vbgf(heaviest, Linf, K, 0))
}
set.seed(11)
pairs <- exp(mvrnorm(20000, log(growth), vcov(fit)[1:2, 1:2] / outer(growth, growth)))
draws <- as.data.frame(t(mapply(
  advice, pairs[, 1], pairs[, 2], rlnorm(20000, 0, log(3) / qnorm(0.975))
)))
# Where a quantile of growthlab's 2,000 draws may lie: within four standard errors of its share.
band <- function(x, p) {
  unname(quantile(x, p + c(-4, 4) * sqrt(p * (1 - p) * (1 / 2000 + 1 / 20000))))
}
params <- advice(growth[[1]], growth[[2]], 1)
# At F0.1, for fish that mature at 42 cm.
on_mesh <- with(as.list(params), {
  spawners <- function(F, Lc) {
    tc <- age_at(Lc, Linf, K)
    alive <- function(t) exp(-M * t - F * pmax(t - tc, 0))
    integrate(function(t) alive(t) * vbgf(t, 1, K, 0)^3, age_at(42, Linf, K), 80, rel.tol = 1e-10)
  }
  SPR <- function(Lc) spawners(F0.1, Lc)$value / spawners(0, Lc)$value
  harvest <- function(Lc) yield(F0.1, 1, K, 0, M, 0, age_at(Lc, Linf, K))
  c(
    Fmax = F_at_slope(0, K, 0, M, age_at(20, Linf, K)),
    "best Lc" = optimize(harvest, c(5, 50), maximum = TRUE, tol = 1e-9)$maximum,
    "SPR at F0.1" = SPR(20),
    "advised Lc" = root(function(Lc) SPR(Lc) - 0.4, 20, 41)
  )
})
references$advice <- list(
  params = c(params, on_mesh),
  covariance = c(vcov(fit)[1:2, 1:2]),
  lower = lapply(draws, band, 0.025),
  upper = lapply(draws, band, 0.975),
  stderr = lapply(draws, function(x) (band(x, 0.84) - rev(band(x, 0.16))) / 2)
)

# ---- Output ----

json <- function(x, indent = "") {
  if (is.null(names(x))) {
    numbers <- ifelse(is.finite(x), sprintf("%.12g", x), "Infinity")
    return(if (length(x) == 1) numbers else paste0("[", paste(numbers, collapse = ", "), "]"))
  }
  inner <- paste0(indent, " ")
  entries <- paste0(inner, '"', names(x), '": ', sapply(as.list(x), json, inner))
  paste0("{\n", paste(entries, collapse = ",\n"), "\n", indent, "}")
}
made_by <- sprintf('{\n "made by": "R %s, nlme %s",', getRversion(), packageVersion("nlme"))
writeLines(sub("{", made_by, json(references), fixed = TRUE), "references.json")

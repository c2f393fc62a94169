# Writes the simulated fish of test_spread.py, and prints its reference values.
# It calls nothing of growthlab's.
library(nlme)
set.seed(22)
counts <- c(a = 24, b = 16, c = 12)
fish <- data.frame(group = rep(names(counts), counts))
fish$age <- unlist(lapply(counts, function(n) round(seq(1, 10, length.out = n))))
expected <- 60 * (1 - exp(-0.3 * (fish$age + 0.5)))
fish$length <- round(rnorm(52, expected, expected * ifelse(fish$group == "c", 0.12, 0.06)), 1)
write.csv(fish, "data/uneven_spread.csv", row.names = FALSE, quote = FALSE)

curve <- deriv(~ Linf * (1 - exp(-K * (age - t0))), c("Linf", "K", "t0"),
               function(age, Linf, K, t0) NULL)
fit_to <- function(rows, w = rep(1, nrow(rows))) {
  nls(length ~ curve(age, Linf, K, t0), rows, list(Linf = 60, K = 0.3, t0 = -0.5), weights = w)
}
slopes <- function(fit, rows) attr(do.call(curve, c(list(rows$age), coef(fit))), "gradient")
powers <- seq(-1, 2, 0.05)

# For each power: the restricted log likelihood by gls, and the variance of each fish.
by_power <- function(rows) {
  fit <- fit_to(rows)
  d <- data.frame(r = c(resid(fit)), size = c(fitted(fit)), slopes(fit, rows))
  lapply(powers, function(p) {
    g <- gls(r ~ 0 + Linf + K + t0, d, weights = varPower(form = ~size, fixed = p))
    list(loglik = c(logLik(g)), variance = g$sigma^2 * d$size^(2 * p))
  })
}
shares <- function(tried) {
  loglik <- rowSums(sapply(tried, function(own) sapply(own, `[[`, "loglik")))
  share <- exp(loglik - max(loglik)) * dnorm(powers, 0.5, 0.5)
  share / sum(share)
}
variances <- function(groups) {
  tried <- lapply(groups, by_power)
  unlist(lapply(tried, function(own) sapply(own, `[[`, "variance") %*% shares(tried)))
}

fit <- fit_to(fish)
X <- slopes(fit, fish)
bread <- solve(crossprod(X))
tried <- by_power(fish)
share <- shares(list(tried))
sandwiches <- lapply(tried, function(own) bread %*% crossprod(X, X * own$variance) %*% bread)
covariance <- Reduce(`+`, Map(`*`, sandwiches, share))
doubt <- c((sapply(sandwiches, diag) / diag(covariance) - 1)^2 %*% share)
half <- sqrt(diag(covariance)) * qt(0.975, 1 / (1 / (nrow(fish) - 3) + doubt / 2))
print(cbind(coef(fit) - half, coef(fit) + half), digits = 7)

# Half the width of the confidence band and of the prediction band, at the age of the last fish.
last <- nrow(fish)
of_curve <- c(X[last, ] %*% covariance %*% X[last, ])
print(qt(0.975, last - 3) * sqrt(of_curve + c(0, variances(list(fish))[last])), digits = 7)

# Johansen's test, from the projection between the two weighted fits.
groups <- split(fish, fish$group)
w <- 1 / variances(groups)
one <- fit_to(fish, w)
apart <- mapply(function(rows, own) deviance(fit_to(rows, own)), groups, split(w, fish$group))
X <- sqrt(w) * slopes(one, fish)
hat <- function(X) X %*% solve(crossprod(X), t(X))
P <- hat(do.call(cbind, lapply(names(groups), function(g) X * (fish$group == g)))) - hat(X)
blocks <- lapply(names(groups), function(g) P[fish$group == g, fish$group == g])
dof <- sapply(groups, nrow) - 3
A <- sum(sapply(blocks, function(M) sum(diag(M %*% M))) / dof)
B <- sum(sapply(blocks, function(M) sum(diag(M))^2) / dof)
q <- 3 * (length(groups) - 1)
statistic <- (deviance(one) - sum(apart)) / (q + 2 * A - 2 * (2 * A + B) / (q + 2))
print(pf(statistic, q, q * (q + 2) / (2 * A + B), lower.tail = FALSE), digits = 7)

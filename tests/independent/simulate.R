# Writes the simulated fish in data/. Run it from this folder: Rscript simulate.R
# Lengths are in cm, weights in g and times in years, unless a column's name says otherwise.

save_data <- function(table, name) {
  write.csv(table, file.path("data", paste0(name, ".csv")), row.names = FALSE, na = "", quote = FALSE)
}
vbgf <- function(age, Linf, K, t0) Linf * (1 - exp(-K * (age - t0)))

# Of 900 measured fish, up to 12 in each 5 cm class are aged.
stratified <- function(draw_length) {
  age <- sample(1:6, 900, replace = TRUE, prob = exp(-0.35 * 1:6))
  size <- round(2 * draw_length(vbgf(age, 60, 0.35, -0.4))) / 2
  turn <- ave(size, floor(size / 5), FUN = seq_along)
  data.frame(age = ifelse(turn <= 12, age, NA), length = size)
}
set.seed(1)
save_data(stratified(function(mean) rnorm(900, mean, 3 * (mean / 35)^0.6)), "stratified_normal")
set.seed(2)
save_data(stratified(function(mean) rlnorm(900, log(mean) - 0.16^2 / 2, 0.16)), "stratified_lognormal")

# Scales, in mm, that first form when the fish is 9 cm long.
set.seed(3)
age <- rep(1:5, each = 8)
Linf <- rnorm(40, 55, 4)
per_mm <- rnorm(40, 6, 0.4)
radius_at <- function(t) round((vbgf(t, Linf, 0.4, -0.3) - 9) / per_mm, 2)
scales <- data.frame(length = round(vbgf(age + 0.5, Linf, 0.4, -0.3), 1), radius = radius_at(age + 0.5))
for (ring in 1:5) scales[[paste0("ring", ring)]] <- ifelse(ring <= age, radius_at(ring), NA)
save_data(scales, "scales")

# Fish with an Linf and a K of their own, each measured at 4 to 8 ages.
set.seed(4)
own <- MASS::mvrnorm(40, c(60, 0.35), matrix(c(25, -0.1, -0.1, 0.0025), 2))
visits <- sample(4:8, 40, replace = TRUE)
fish <- rep(1:40, visits)
age <- sequence(visits)
size <- vbgf(age, own[fish, 1], own[fish, 2], -0.4) + rnorm(length(age), 0, 0.6)
save_data(data.frame(fish, age, length = round(size, 1)), "individuals")

# Fish that were aged, measured and weighed once.
set.seed(5)
age <- rep(1:10, each = 5)
size <- vbgf(age, 60, 0.35, -0.4) + rnorm(50, 0, 3)
weight <- 0.008 * size^3.1 * rlnorm(50, 0, 0.12)
save_data(data.frame(age, length = round(size, 1), weight = round(weight, 1)), "aged")

# Fish that were weighed twice.
set.seed(6)
first <- runif(50, 50, 1500)
interval <- round(runif(50, 0.3, 2), 2)
second <- (2500^(1 / 3) - (2500^(1 / 3) - first^(1 / 3)) * exp(-0.5 * interval))^3 * rlnorm(50, 0, 0.08)
save_data(data.frame(first = round(first, 1), second = round(second, 1), interval), "weighed_twice")

# One release of tagged fish, with a column of lengths at recapture for each of GROTAG's terms.
set.seed(7)
n <- 240
first <- round(runif(n, 20, 50), 1)
interval <- round(runif(n, 0.05, 2.2), 2)
release <- round(runif(n, 2020, 2022), 2)
group <- rep(c("east", "north", "west"), length.out = n)
recaptured <- function(time, bias = 0) {
  gain <- (62 - first) * (1 - exp(-0.3 * time))
  round(first + gain + bias + rnorm(n, 0, 0.2 * gain) + rnorm(n, 0, 0.6), 1)
}
wave <- function(t) 0.7 * sin(2 * pi * (t - 0.3)) / (2 * pi)
in_season <- interval + wave(release + interval) - wave(release)
with_slips <- function(second) ifelse(1:n %% 16 == 0, round(first + runif(n, -8, 25), 1), second)
save_data(data.frame(
  first, interval, release, group,
  plain = recaptured(interval),
  seasons = recaptured(in_season),
  outliers = with_slips(recaptured(interval)),
  bias = recaptured(interval, bias = -0.8),
  all = with_slips(recaptured(in_season, bias = -0.8))
), "tags")

# Tagged fish that differ in Linf.
set.seed(8)
Linf <- rnorm(300, 60, 5)
age <- runif(300, 1, 3)
interval <- round(runif(300, 0.2, 5), 2)
measured <- function(t) round(vbgf(t, Linf, 0.4, 0) + rnorm(300, 0, 0.5), 1)
save_data(data.frame(first = measured(age), second = measured(age + interval), interval), "tags_varied")

# 20 ponds in 16 periods, with two records of each. A pond, and a period, has luck of its own.
set.seed(9)
ponds <- expand.grid(pond = 1:20, period = 1:16, record = 1:2)[sample(640, 200), 1:2]
ponds$density <- round(runif(20, 1, 5), 1)[ponds$pond]
ponds$days <- sample(20:35, 200, replace = TRUE)
ponds$first <- round(6 + 0.7 * ponds$period + runif(200, 0, 5), 1)
luck <- rnorm(20, 0, 0.01)[ponds$pond] + rnorm(16, 0, 0.008)[ponds$period] + rnorm(200, 0, 0.008)
ponds$second <- round(ponds$first + ponds$days * (0.24 - 0.006 * ponds$first - 0.01 * ponds$density + luck), 1)
save_data(ponds, "ponds")

# A year's catch from a steady stock with Z = 0.95, in classes of 2 cm.
set.seed(10)
size <- vbgf(rexp(30000, 0.95), 60, 0.35, 0)
size <- size[runif(30000) < plogis(size, 20, 1.5)]
save_data(data.frame(mid = seq(1, 59, 2), count = tabulate(floor(size / 2) + 1, 30)), "catch")

# The counts to expect, with no noise, of 1,000 fish on the 15th of each month. They are sums over
# single fish, on a grid of birth dates and of Linf. Each fish follows Somers's curve from length 0.
expected_counts <- function(C, Linf = 40, K = 0.7, t_anchor = 0.28, ts = 0.05, Z = 1.7) {
  even <- qnorm(ppoints(120))
  fish <- expand.grid(born = t_anchor + 0.06 * even, Linf = Linf * (1 + 0.07 * even), year = -9:0)
  born <- fish$born + fish$year
  S <- function(t) C * K / (2 * pi) * sin(2 * pi * (t - ts))
  dates <- seq(as.Date("2021-01-15"), by = "month", length.out = 12)
  counts <- sapply(as.numeric(dates - as.Date("2021-01-01")) / 365, function(t) {
    size <- fish$Linf * (1 - exp(-K * (t - born) - S(t) + S(born)))
    caught <- (t > born) * exp(-Z * (t - born)) * plogis(size, 11, 1.2)
    by_class <- tapply(caught, cut(size, seq(0, 48, 1.5)), sum, default = 0)
    round(1000 * by_class / sum(by_class))
  })
  colnames(counts) <- format(dates)
  data.frame(mid = seq(0.75, 48, 1.5), counts, check.names = FALSE)
}
save_data(expected_counts(C = 0), "lengths_steady")
save_data(expected_counts(C = 0.8), "lengths_seasonal")

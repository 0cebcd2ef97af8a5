# Writes rpact.json, so that the tests need no R:  Rscript tests/data/rpact.R
suppressMessages(library(rpact))

case <- function(looks, n, alpha, spending, futility) {
  type <- c("none" = "noEarlyEfficacy", "obrien-fleming" = "asOF", "pocock" = "asP")[[spending]]
  design <- getDesignGroupSequential(
    informationRates = c(looks, n) / n, alpha = alpha, sided = 1, typeOfDesign = type,
    futilityBounds = futility, bindingFutility = FALSE
  )
  ratios <- c(0.65, 0.75, 0.9, 1)
  power <- getPowerSurvival(
    design, hazardRatio = ratios, maxNumberOfEvents = n, maxNumberOfSubjects = 4 * n,
    directionUpper = FALSE
  )
  list(
    looks = I(looks), n = n, alpha = alpha, spending = spending, stop_z = I(futility),
    declare_z = design$criticalValues, hazard_ratios = ratios, success = power$overallReject,
    early_futility = colSums(rbind(power$futilityPerStage)), expected_n = power$expectedNumberOfEvents
  )
}

cases <- list(
  case(220, 441, 0.025, "none", 0.963522),
  case(c(110, 220, 330), 441, 0.025, "none", c(-0.5, 0.4, 1.1)),
  case(c(150, 300), 441, 0.025, "obrien-fleming", c(0, 0.8)),
  case(c(60, 130, 250, 330), 380, 0.05, "pocock", c(-1, -0.2, 0.5, 1)),
  case(c(100, 200, 300, 400), 500, 0.01, "obrien-fleming", c(-2, -1, 0, 1))
)
result <- list(rpact = as.character(packageVersion("rpact")), cases = cases)
jsonlite::write_json(result, "tests/data/rpact.json", auto_unbox = TRUE, digits = 10)

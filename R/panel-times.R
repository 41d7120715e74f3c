# The times of a panel. They are kept as its names, and read as numbers or dates where they can be.

time_values <- function(names) {
  if (all(grepl("^-?[0-9]+(\\.[0-9]+)?$", names)) && !anyDuplicated(as.double(names))) {
    return(utils::type.convert(names, as.is = TRUE))
  }
  dates <- if (all(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", names))) as.Date(names, optional = TRUE)
  if (length(dates) > 0 && !anyNA(dates)) dates else names
}

# Where each time lies on a line, or NULL for text that is no month, quarter, date or hour.
time_places <- function(names) {
  places <- period_months(names) %||% calendar_places(names) %||% time_values(names)
  if (is.numeric(places) && !anyDuplicated(places)) as.double(places)
}

# Months since the year 0, of times such as 202001, "2020-01", "2020m1" and "2020Q1".
period_months <- function(names) {
  year <- "^((?:1[89]|2[01])[0-9]{2})"
  forms <- list(list(rest = "(?:[-/]?(?=..$)|-?[Mm])(0?[1-9]|1[0-2])$", months = 1),
                list(rest = "[- ]?[Qq]([1-4])$", months = 3))
  for (form in forms) {
    pattern <- paste0(year, form$rest)
    part <- function(k) as.double(sub(pattern, k, names, perl = TRUE))
    if (!all(grepl(pattern, names, perl = TRUE))) next
    return(12 * part("\\1") + form$months * part("\\2"))
  }
}

# Seconds where they are evenly spaced, and else months if each time has its own.
calendar_places <- function(names) {
  names <- sub("^((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})$", "\\1-\\2-\\3", names, perl = TRUE)
  if (!all(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}( [0-9]{2}:[0-9]{2}:[0-9]{2})?$", names))) return(NULL)
  times <- strptime(paste(names, "00:00:00"), "%Y-%m-%d %H:%M:%S", tz = "UTC")
  seconds <- as.double(as.POSIXct(times))
  if (anyNA(seconds)) return(NULL)
  months <- 12 * times$year + times$mon
  distances <- diff(sort(seconds))
  if (anyDuplicated(months) || all(distances %% min(distances, Inf) == 0)) seconds else months
}

# How many steps each time is from the first, where a step is the least distance between two.
time_steps <- function(names) {
  places <- time_places(names)
  if (length(places) < 2) return(seq_along(names) - 1)
  steps <- diff(places) / min(diff(places))
  # Months as fractions of a year come rounded.
  c(0, cumsum(ifelse(abs(steps - round(steps)) < 0.05, round(steps), steps)))
}

# Text is sorted, which is its order in time only if the times differ in nothing but one number.
report_sorted_times <- function(names) {
  if (is.null(time_places(names)) && length(unique(sub("[0-9]+", "", names))) > 1) {
    raise_message("sorted_times", c(
      "The times are text, and were sorted as {list_some(names)}.",
      i = "For another order, give {.fn multiplex_panel} numbers, dates or a factor."
    ))
  }
  names
}

describe_gaps <- function(names) {
  before <- which(diff(time_steps(names)) >= 2)
  if (length(before) == 0) return(NULL)
  sprintf("The times have %s: %s.", count_of(length(before), "gap"),
          list_some(paste("between", names[before], "and", names[before + 1]), 4))
}

describe_times <- function(names) {
  span <- if (length(names) > 2) paste(names[1], "to", names[length(names)]) else toString(names)
  sprintf("%s (%s)", count_of(length(names), "time"), span)
}

# Numbers are positions if they can be, and else the times themselves.
time_index <- function(names, chosen, call = caller_env()) {
  by_name <- inherits(chosen, "Date") ||
    (is.numeric(chosen) && !anyNA(chosen) && all(chosen >= 0) &&
       !are_positions(chosen, length(names)))
  if (by_name) chosen <- as_names(chosen, call)
  name_index(names, chosen, "time", "times", call)
}

some_times <- function(parts, chosen, call = caller_env()) {
  if (missing(chosen)) return(parts)
  parts[sort(check_once(time_index(names(parts), chosen, call), names(parts), "time", call))]
}

one_time <- function(parts, chosen, call = caller_env()) {
  index <- time_index(rlang::names2(parts), chosen, call)
  if (length(index) != 1) refuse_argument(chosen, "one time", "i", call)
  .subset2(parts, index)
}

# As `lapply()` over a list that is named by time. The package's errors say at which time they came.
# Its warnings and messages come at the end, once for each kind, with their times.
map_times <- function(parts, f) {
  held <- list()
  result <- Map(function(part, time) {
    hold <- function(condition) {
      kind <- class(condition)[1]
      held[[kind]] <<- list(first = held[[kind]]$first %||% condition,
                            times = union(held[[kind]]$times, time))
      rlang::cnd_muffle(condition)
    }
    fail <- function(error) {
      # An argument is wrong at all times.
      if (!inherits(error, "multirecip_error_argument")) signal_with_times(error, time)
    }
    withCallingHandlers(f(part), multirecip_warning = hold, multirecip_message = hold,
                        multirecip_error = fail)
  }, parts, names(parts))
  for (kind in held) signal_with_times(kind$first, kind$times)
  result
}

signal_with_times <- function(condition, times) {
  when <- paste0("This was at time ", times[1],
                 if (length(times) > 1) paste(", with the like at", list_some(times[-1])), ".")
  if (inherits(condition, "error")) {
    condition$body <- c(condition$body, i = when)
  } else {
    condition$message <- paste0(conditionMessage(condition), "\n", when)
  }
  rlang::cnd_signal(condition)
}

# Runs of digits count as numbers, so that "wave 2" comes before "wave 10".
sort_naturally <- function(names) {
  keys <- names
  runs <- gregexpr("[0-9]+", keys)
  regmatches(keys, runs) <- lapply(regmatches(keys, runs), function(digits) {
    paste0(strrep("0", pmax(20 - nchar(digits), 0)), digits)
  })
  names[order(keys, names, method = "radix")]
}

"""From a likelihood to answers: fits, estimates, groups, nonparametric estimates."""

"""The five-step procedure of Wertheimer et al. (2011)."""

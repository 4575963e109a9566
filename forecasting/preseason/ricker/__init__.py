"""The Bayesian Ricker model (Adkison 2002)."""

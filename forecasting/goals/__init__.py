"""Whether each subregion will meet its escapement goal, and how many fish it can spare."""

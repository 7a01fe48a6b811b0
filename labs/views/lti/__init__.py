"""The pages of LTI: launches, deep linking, a connected course, and the platforms."""

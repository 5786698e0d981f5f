"""The one scoring pipeline: clean > window > features > classifier > baseline."""

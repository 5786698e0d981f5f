"""The researcher's side of viewings in the browser: who has started, the live page and notes."""

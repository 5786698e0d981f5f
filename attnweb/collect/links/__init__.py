"""The set-up of viewings in the browser: what to measure, consent and invitation links."""

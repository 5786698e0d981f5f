"""The pages and API routes with which researchers freeze, exchange and apply models."""

"""The engine: a request's context, the registry, the router and the policy."""

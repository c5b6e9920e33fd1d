"""The pages on which an organisation is set up: the plan, the people and the rota."""

"""From the outbox to a platform: wording, pacing and retries."""

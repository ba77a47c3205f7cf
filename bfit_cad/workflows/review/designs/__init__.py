"""Reviews a job, a model or a drawing."""

from attnweb.celery import app
from attnweb.study.jobs import runner


@app.task(name="attnweb.run_job")
def run_job(job_id: int) -> None:
    runner.run(job_id)

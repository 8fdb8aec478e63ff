# A student's server for Zero to JupyterHub. Build it at the top of the clone; see docs/hub.md.
FROM python:3.14-slim

# The same version as the hub's: `helm show chart` gives it as appVersion.
ARG JUPYTERHUB
COPY pyproject.toml README.md LICENSE /source/
COPY lifetime_teach /source/lifetime_teach
COPY notebooks /source/notebooks
RUN pip install --no-cache-dir "/source[hub]" "jupyterhub==${JUPYTERHUB:?give --build-arg JUPYTERHUB=VERSION}"

# No news over the lesson.
COPY lifetime_teach/classroom/workbook/jupyter/labconfig /usr/local/etc/jupyter/labconfig

# The chart runs as user 1000, and mounts the student's disk at this home.
RUN useradd --create-home --uid 1000 jovyan
USER jovyan
WORKDIR /home/jovyan

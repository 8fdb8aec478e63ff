# Zero to JupyterHub for a class of 300, worked out on paper. See docs/hub.md.
# Fill in the words in capitals.

hub:
  activeServerLimit: 320 # the class and its staff
  config:
    # Log-ins are the university's, through OpenID Connect. Only the listed names get in.
    JupyterHub:
      authenticator_class: generic-oauth
    GenericOAuthenticator:
      client_id: CLIENT_ID # client_secret goes in a file of its own, outside git
      oauth_callback_url: https://HOST/hub/oauth_callback
      authorize_url: https://PROVIDER/AUTHORIZE
      token_url: https://PROVIDER/TOKEN
      userdata_url: https://PROVIDER/USERINFO
      scope: [openid, email]
      username_claim: email
      admin_users: [LECTURER_EMAIL]
      allowed_users: [STUDENT_EMAIL]
  resources:
    requests: { cpu: 500m, memory: 1Gi }

proxy:
  https:
    enabled: true
    hosts: [HOST]
    letsencrypt:
      contactEmail: LECTURER_EMAIL
  chp:
    resources:
      requests: { cpu: 1, memory: 512Mi } # Every slider's step passes through its one thread.

singleuser:
  image: { name: REGISTRY/lifetime-teach, tag: "0.3.0" }
  # Each start copies the lessons that a student lacks. It overwrites nothing.
  cmd:
    - sh
    - -c
    - >-
      lifetime-teach copy ~/lifetime-workbook;
      exec jupyterhub-singleuser
      --MappingKernelManager.transport_encryption=required
      --MappingKernelManager.cull_idle_timeout=3600
      --MappingKernelManager.cull_connected=True
  defaultUrl: /lab/tree/lifetime-workbook/00_start.ipynb
  extraEnv:
    OPENBLAS_NUM_THREADS: "1" # Or each kernel starts a thread for every core of the node.
  # `python -m benchmarks.hub` ends by printing these two lines.
  memory: { guarantee: 700M, limit: 2G }
  cpu: { guarantee: 0.18, limit: 2 }
  storage:
    capacity: 1Gi

cull:
  timeout: 3600 # seconds without activity, after which a student's server stops

# congest worst --protocol kvy --against mwhvc --param epsilon=1 --max-weight 1e6 --vertices 24 --tries 200000 --out against_kvy.hgr
network: {file: against_kvy.hgr}
protocols:
  - mwhvc: {epsilon: 1}
  - kvy: {epsilon: 1}

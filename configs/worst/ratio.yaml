# congest worst --protocol mwhvc --param epsilon=1 --max-weight 1e6 --vertices 10 --maximise ratio --tries 30000 --seed 3 --out ratio.hgr
network: {file: ratio.hgr}
protocols:
  - mwhvc: {epsilon: 1}

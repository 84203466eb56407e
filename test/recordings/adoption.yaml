# What the real managers did. "npm run record" writes this file.
pnpm's peerDependencyRules count as exceptions [pnpm9]:
  - given: cGTvtRjme8ra
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .:
          dependencies:
            host:
              specifier: 2.0.0
              version: 2.0.0
            needy:
              specifier: 1.0.0
              version: 1.0.0
            plug:
              specifier: 1.0.0
              version: 1.0.0(host@2.0.0)
            second:
              specifier: 1.0.0
              version: 1.0.0(host@2.0.0)

      packages:

        host@2.0.0:
          resolution: {integrity: sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q==}

        needy@1.0.0:
          resolution: {integrity: sha512-Me44heAzM4yt09kqJjLh6yYE42CWrvcaHVBMRVw5DQUvYfPYgyZUMqOsjmeSd+GlXufF1FUY+3GQk0Q5Mqh/xQ==}
          peerDependencies:
            '@ui/core': '*'

        plug@1.0.0:
          resolution: {integrity: sha512-9+7LdwYkSJ7ghhVLNJRr9+IzAOAm2lfZAd+qQAqcyTRRJ5h58YR+H2sqPkPgo/vlo/EuV7x2L/T/LMOFcEd2Qg==}
          peerDependencies:
            host: ^1.0.0

        second@1.0.0:
          resolution: {integrity: sha512-eBeb91Bvh4qw4BrNLvfJA/Dw0awdw1+lUFpHf9/zj3bQChnnRfrh+wo8m5SF1lHXKNhPuQuEtgWP5dGLfFKxxw==}
          peerDependencies:
            host: ^1.0.0

      snapshots:

        host@2.0.0: {}

        needy@1.0.0: {}

        plug@1.0.0(host@2.0.0):
          dependencies:
            host: 2.0.0

        second@1.0.0(host@2.0.0):
          dependencies:
            host: 2.0.0
pnpm's peerDependencyRules count as exceptions [pnpm12]:
  - given: fDiIHw8-ee0b
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .:
          dependencies:
            host:
              specifier: 2.0.0
              version: 2.0.0
            needy:
              specifier: 1.0.0
              version: 1.0.0
            plug:
              specifier: 1.0.0
              version: 1.0.0(host@2.0.0)
            second:
              specifier: 1.0.0
              version: 1.0.0(host@2.0.0)

      packages:

        host@2.0.0:
          resolution: {integrity: sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q==}

        needy@1.0.0:
          resolution: {integrity: sha512-Me44heAzM4yt09kqJjLh6yYE42CWrvcaHVBMRVw5DQUvYfPYgyZUMqOsjmeSd+GlXufF1FUY+3GQk0Q5Mqh/xQ==}
          peerDependencies:
            '@ui/core': '*'

        plug@1.0.0:
          resolution: {integrity: sha512-9+7LdwYkSJ7ghhVLNJRr9+IzAOAm2lfZAd+qQAqcyTRRJ5h58YR+H2sqPkPgo/vlo/EuV7x2L/T/LMOFcEd2Qg==}
          peerDependencies:
            host: ^1.0.0

        second@1.0.0:
          resolution: {integrity: sha512-eBeb91Bvh4qw4BrNLvfJA/Dw0awdw1+lUFpHf9/zj3bQChnnRfrh+wo8m5SF1lHXKNhPuQuEtgWP5dGLfFKxxw==}
          peerDependencies:
            host: ^1.0.0

      snapshots:

        host@2.0.0: {}

        needy@1.0.0: {}

        plug@1.0.0(host@2.0.0):
          dependencies:
            host: 2.0.0

        second@1.0.0(host@2.0.0):
          dependencies:
            host: 2.0.0

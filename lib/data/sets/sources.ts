/** Files of one data set that lie in one folder of a public GitHub repository. */
export interface Source {
  readonly set: string;
  readonly repository: string;
  readonly commit: string;
  readonly folder: string;
  readonly licence: string;
  readonly credit: string;
  readonly files: readonly (readonly [name: string, bytes: number, sha256: string])[];
}

/** Where every file of every data set comes from. */
// deno-fmt-ignore
export const SOURCES: readonly Source[] = [
  {
    set: "sachs", repository: "vzantedeschi/DAGuerreotype", commit: "47fc2ae37920ee0b3b2e6eef12e7facca02d1365",
    folder: "daguerreo/data/sachs/continuous", licence: "BSD-3-Clause (repository)",
    credit: "Sachs, Perez, Pe'er, Lauffenburger and Nolan (2005); prepared by Lachapelle et al. (2020)",
    files: [
      ["data1.npy", 75192, "64eede77e1ae5dce2b2577e7d914a4d3053f957d3f36c8670cdd9f87e6d75ab8"],
      ["DAG1.npy", 1096, "e9a978c0c6caf3c3524405c4aac62a9bf8e7d29e1c9e6b8b8d4d015ad5cf8fc6"],
      ["CPDAG1.npy", 1096, "6669688cc8ceadc3eef10c155f331dd660a155b45d76ef5b88d5b0806011be75"],
    ],
  },
  {
    set: "sachs", repository: "vzantedeschi/DAGuerreotype", commit: "47fc2ae37920ee0b3b2e6eef12e7facca02d1365",
    folder: "daguerreo/data/sachs", licence: "BSD-3-Clause (repository)",
    credit: "Sachs, Perez, Pe'er, Lauffenburger and Nolan (2005); prepared by Lachapelle et al. (2020)",
    files: [
      ["sachs-header.npy", 304, "07cf80358c21f26549c9c37e1687e692150ee18df56f44241d5ec57f2f230fae"],
    ],
  },
  {
    set: "sachs", repository: "HamidrezaKmK/oslow", commit: "346047e48d68953b1bb64a8ce354163733933f01",
    folder: "oslow/data/real_world/sachs", licence: "MIT (repository)",
    credit: "Sachs, Perez, Pe'er, Lauffenburger and Nolan (2005)",
    files: [
      ["sachs.csv", 45281, "aac4b9b4cae40439fd21444440d5ba3858510c078d19a54d8583e181a4053ce5"],
    ],
  },
  {
    set: "sachs-full", repository: "cmu-phil/example-causal-datasets", commit: "a23adc349a23fc34d258193b45c60522ca6355b4",
    folder: "real/sachs/data", licence: "CC0-1.0 (repository)",
    credit: "Sachs, Perez, Pe'er, Lauffenburger and Nolan (2005); formatted by the CMU example-causal-datasets project",
    files: [
      ["sachs.2005.continuous.txt", 661897, "a488589b0f021b2a261ff2c696a908c6823051b0d98693e0fa0e78bb12097063"],
      ["sachs.2005.continuous.discrete.experimental.mixed.maximum.2.txt", 700171, "c1c4b12bdbb2c5411f7410fa65792a3191500e4b5276df2f7d1bf35a41a42c71"],
    ],
  },
  {
    set: "sachs-full", repository: "cmu-phil/example-causal-datasets", commit: "a23adc349a23fc34d258193b45c60522ca6355b4",
    folder: "real/sachs/ground.truth", licence: "CC0-1.0 (repository)",
    credit: "Sachs, Perez, Pe'er, Lauffenburger and Nolan (2005); formatted by the CMU example-causal-datasets project",
    files: [
      ["sachs.2005.ground.truth.graph.txt", 391, "2406ec0f9cd34bcbcd33fb74282386232330a630dba68c0f2d01a0d985a652b9"],
    ],
  },
  {
    set: "syntren", repository: "vzantedeschi/DAGuerreotype", commit: "47fc2ae37920ee0b3b2e6eef12e7facca02d1365",
    folder: "daguerreo/data/syntren", licence: "BSD-3-Clause (repository)",
    credit: "Lachapelle, Brouillard, Deleu and Lacoste-Julien (2020); SynTReN generator by Van den Bulcke et al. (2006)",
    files: [
      ["data1.npy", 80128, "cb6d63093354781b72035f522f9174aa8ff12da7c10a8e8fe01643598cdcdee2"],
      ["DAG1.npy", 3328, "83898712b8bce6bcf6ad91a1e2a793f4cfbee2965d8cd95207429c91f899faf9"],
      ["data2.npy", 80128, "d11daa741b61c98f69585ac4d56e21cc3efe873bff1f700be11f8dfe30851ec8"],
      ["DAG2.npy", 3328, "016364fb91cf29b12afea07db0eee991f9159f5408964f9d46b6f5cf2e6793db"],
      ["data3.npy", 80128, "7ac463f871310daaa30cc1ee668097e2a82fd9745987e906f7b4b2472f2c3fec"],
      ["DAG3.npy", 3328, "59bdce0562e9faaa73a440c355472dcd24b59d56992085ea80ddbfcfbcbb0464"],
      ["data4.npy", 80128, "6ee876614d7786b5234d0c16e8e19b030fa5f90a6ee9bd347c4944643c8c2a86"],
      ["DAG4.npy", 3328, "fcf96b2b0af6c33c03890efd57b0947606dcd1ddded1c425adcad08f55a8a620"],
      ["data5.npy", 80128, "d92544b5fe9ac2e1a40e3cfc98d278920c2f36539c6cf2ef79ec650021074576"],
      ["DAG5.npy", 3328, "7a2af9057a92d2059cc8820451e294c6516cd7719382a9e3e9817e13ffefe707"],
      ["data6.npy", 80128, "2ebbe2c4a67bc3907f6c8f3c1e9e6dddcfd1eeeb7ef5e9e2bf0f7e7748cbb1bd"],
      ["DAG6.npy", 3328, "9eb7c99b95ae39a8827529a5c576faee71ff934528bda0e0e144a6ca219f1054"],
      ["data7.npy", 80128, "4aec19e9abb923e26b6afeab4e12da43e76ae68aa1a11b036272c0fd37682117"],
      ["DAG7.npy", 3328, "eb1bcf1fac925db079726d6457b60e6b0bc543dd6492c20bb8d1e2e5810e45f1"],
      ["data8.npy", 80128, "fd13e89892163cab41eb6063f0f8f3f0b96d0fff73277a6e7e2f1416eec02d00"],
      ["DAG8.npy", 3328, "0953beece21ffb9107a714bc3d43de40ff4779016b15dcef2644606ddbf004d2"],
      ["data9.npy", 80128, "11696b828abb1bbba6ab823778de1dc3f102be89cc78345784177e1cbfae37cb"],
      ["DAG9.npy", 3328, "17bad7671ae6f81d65684e466b62aa476949390b28add8a38036958c74d10bd6"],
      ["data10.npy", 80128, "414c5b37d109341f668a2d5abaf6d657fd3f74acfbdcc57a8d17abc73305bb67"],
      ["DAG10.npy", 3328, "29498207af2280b6b84f437d214bc8211d48bd3fe5f4b0094317efe34efcb1f3"],
    ],
  },
  {
    set: "bnlearn", repository: "pgmpy/pgmpy", commit: "2e8c6a64918d17e87c08e726db8db89b9f213341",
    folder: "pgmpy/utils/example_models", licence: "MIT (repository)",
    credit: "Lauritzen and Spiegelhalter (1988); bnlearn Bayesian Network Repository (M. Scutari)",
    files: [
      ["asia.bif.gz", 310, "7d5e7b8549834824c1b05f367eb7860fa3fca3adaf3649f0c7be6035af197197"],
    ],
  },
  {
    set: "bnlearn", repository: "pgmpy/pgmpy", commit: "2e8c6a64918d17e87c08e726db8db89b9f213341",
    folder: "pgmpy/utils/example_models", licence: "MIT (repository)",
    credit: "Sachs et al. (2005); bnlearn Bayesian Network Repository (M. Scutari)",
    files: [
      ["sachs.bif.gz", 1916, "ed1830fbde101ed50cce3c7a3c8cbf1d2f5225531cf35ff09fb3cec0af101bce"],
    ],
  },
  {
    set: "bnlearn", repository: "pgmpy/pgmpy", commit: "2e8c6a64918d17e87c08e726db8db89b9f213341",
    folder: "pgmpy/utils/example_models", licence: "MIT (repository)",
    credit: "Spiegelhalter and Cowell (1992); bnlearn Bayesian Network Repository (M. Scutari)",
    files: [
      ["child.bif.gz", 1443, "2bc3236dcbdbf9c9f1bbdeb060aa93c0bdee389d23a549b7248b9d89ed8a980c"],
    ],
  },
  {
    set: "bnlearn", repository: "pgmpy/pgmpy", commit: "2e8c6a64918d17e87c08e726db8db89b9f213341",
    folder: "pgmpy/utils/example_models", licence: "MIT (repository)",
    credit: "Binder, Koller, Russell and Kanazawa (1997); bnlearn Bayesian Network Repository (M. Scutari)",
    files: [
      ["insurance.bif.gz", 3802, "92bcecd1b85387726af564bf1b50cd400ddbbea1b017303cc54d4654e50a8971"],
    ],
  },
  {
    set: "bnlearn", repository: "pgmpy/pgmpy", commit: "2e8c6a64918d17e87c08e726db8db89b9f213341",
    folder: "pgmpy/utils/example_models", licence: "MIT (repository)",
    credit: "Beinlich, Suermondt, Chavez and Cooper (1989); bnlearn Bayesian Network Repository (M. Scutari)",
    files: [
      ["alarm.bif.gz", 1832, "f5860caa7137b5817e0c4f169cce0f1451ce6c246b96f5ce4fb4a8167993be29"],
    ],
  },
  {
    set: "bnlearn", repository: "pgmpy/pgmpy", commit: "2e8c6a64918d17e87c08e726db8db89b9f213341",
    folder: "pgmpy/utils/example_models", licence: "MIT (repository)",
    credit: "Kristensen and Rasmussen (2002); bnlearn Bayesian Network Repository (M. Scutari)",
    files: [
      ["barley.bif.gz", 378305, "b8a18fdb91701da379f260eea0808bdaa690612f7de9a34397df8d8f5d43afd9"],
    ],
  },
  {
    set: "bnlearn", repository: "pgmpy/pgmpy", commit: "2e8c6a64918d17e87c08e726db8db89b9f213341",
    folder: "pgmpy/utils/example_models", licence: "MIT (repository)",
    credit: "Abramson, Brown, Edwards, Murphy and Winkler (1996); bnlearn Bayesian Network Repository (M. Scutari)",
    files: [
      ["hailfinder.bif.gz", 9075, "efa122a88c4b550569ec821c7879bed9007f2b1e012e1ea52ea26069c7f26099"],
    ],
  },
  {
    set: "bnlearn", repository: "pgmpy/pgmpy", commit: "2e8c6a64918d17e87c08e726db8db89b9f213341",
    folder: "pgmpy/utils/example_models", licence: "MIT (repository)",
    credit: "Onisko (2003); bnlearn Bayesian Network Repository (M. Scutari)",
    files: [
      ["hepar2.bif.gz", 12148, "f98d4a65c496b79d76b15797e6a6cbeafaff32a17d66a844d8e5b9506d379fcd"],
    ],
  },
  {
    set: "bnlearn", repository: "pgmpy/pgmpy", commit: "2e8c6a64918d17e87c08e726db8db89b9f213341",
    folder: "pgmpy/utils/example_models", licence: "MIT (repository)",
    credit: "Microsoft Research; bnlearn Bayesian Network Repository (M. Scutari)",
    files: [
      ["win95pts.bif.gz", 4261, "a4987cf8c09d3aa034504b03ea3e5dc01c57ca20228e2bd79ec9a861c3aef684"],
    ],
  },
  {
    set: "bnlearn", repository: "pgmpy/pgmpy", commit: "2e8c6a64918d17e87c08e726db8db89b9f213341",
    folder: "pgmpy/utils/example_models", licence: "MIT (repository)",
    credit: "Conati, Gertner, VanLehn and Druzdzel (1997); bnlearn Bayesian Network Repository (M. Scutari)",
    files: [
      ["andes.bif.gz", 3971, "dc9cd41e8658c4fd2b96305cc60392224032f02934d27e43123a61c2eab9dab7"],
    ],
  },
  {
    set: "bnlearn", repository: "pgmpy/pgmpy", commit: "2e8c6a64918d17e87c08e726db8db89b9f213341",
    folder: "pgmpy/utils/example_models", licence: "MIT (repository)",
    credit: "C. S. Jensen; bnlearn Bayesian Network Repository (M. Scutari)",
    files: [
      ["pigs.bif.gz", 6043, "618c72433d8814e5197f78938e9ef75cf91dfb9a7463952682b3703c8eef68f1"],
    ],
  },
  {
    set: "mushroom", repository: "dmlc/xgboost", commit: "213ebf7796b757448dfa2cfba532074696fa1524",
    folder: "demo/CLI/binary_classification", licence: "CC-BY-4.0 (UCI); Apache-2.0 (repository)",
    credit: "J. Schlimmer (1987), from the Audubon Society Field Guide (1981); UCI Machine Learning Repository",
    files: [
      ["agaricus-lepiota.data", 373704, "e65d082030501a3ebcbcd7c9f7c71aa9d28fdfff463bf4cf4716a3fe13ac360e"],
      ["agaricus-lepiota.names", 6816, "79e440566900901a5900febc1f3c9659e3746e306a5fa1aed4d084a1e4da76fd"],
    ],
  },
  {
    set: "adult", repository: "adnanmasood/AIF360", commit: "5f6f1d68add75d6404806ac16e8369c47e6471a9",
    folder: "aif360/data/raw/adult", licence: "CC-BY-4.0 (UCI); Apache-2.0 (repository)",
    credit: "Becker and Kohavi (1996); UCI Machine Learning Repository",
    files: [
      ["adult.data", 3974305, "5b00264637dbfec36bdeaab5676b0b309ff9eb788d63554ca0a249491c86603d"],
      ["adult.test", 2003153, "a2a9044bc167a35b2361efbabec64e89d69ce82d9790d2980119aac5fd7e9c05"],
      ["adult.names", 5229, "c248284c0b5de30c9e1958d6cdd168a34a654758b620e68f46aefa83fc0a576a"],
    ],
  },
  {
    set: "mnist", repository: "fgnt/mnist", commit: "ae608a02b796c9ee908c082585a5f006fe05258e",
    folder: "", licence: "not stated in the repository",
    credit: "LeCun, Cortes and Burges (1998)",
    files: [
      ["t10k-images-idx3-ubyte.gz", 1648877, "8d422c7b0a1c1c79245a5bcf07fe86e33eeafee792b84584aec276f5a2dbc4e6"],
      ["t10k-labels-idx1-ubyte.gz", 4542, "f7ae60f92e00ec6debd23a6088c31dbd2371eca3ffa0defaefb259924204aec6"],
      ["train-labels-idx1-ubyte.gz", 28881, "3552534a0a558bbed6aed32b30c495cca23d567ec52cac8be1a0730e8010255c"],
    ],
  },
  {
    set: "mnist", repository: "ml4a/ml4a.github.io", commit: "07ab41737671cb336c1e4df9978da2983cbbf52e",
    folder: "demos/datasets/mnist", licence: "GPL-2.0 (repository); none stated for the data",
    credit: "LeCun, Cortes and Burges (1998); PNG shards from ConvNetJS (A. Karpathy)",
    files: [
      ["mnist_batch_0.png", 495297, "54d39dfaf0057158346bcabe733a4a93a8a02595adf2496abe8123c7eed85457"],
      ["mnist_batch_1.png", 498109, "de5ff3ee0fb8052d80c8124a61dbd9896a10cec11237ceae61cd4d8053288bb0"],
      ["mnist_batch_2.png", 491559, "14578a89cd497e00403c345c7b6523995f84f7a30561de28b238483364f6c1cd"],
      ["mnist_batch_3.png", 491048, "2d6161d591840118584158b98df72203b16373a92602a1597d837333181de55b"],
      ["mnist_batch_4.png", 495116, "cd84689bd8dfc3737b821097fc604d3b7e8bc125d3cd6a3bb30a7507ef4d7ce5"],
      ["mnist_batch_5.png", 492209, "abf32f587873280bb38c1593d4555b74eac743156569a2e380effd944732102c"],
      ["mnist_batch_6.png", 491444, "20ae1fc9d7381ae9f3f8e93e6f717a829b9c5f2648ab90d859359c34f6df370b"],
      ["mnist_batch_7.png", 496313, "b601118422f7c8cbea0a8daf008b10bbe10c17a3e3162d69db7068bd0f81aadb"],
      ["mnist_batch_8.png", 482615, "b4f82b66b9f155c7ee00e1265ad3f6d6fa10dcf48134f5b7ec650a719e0c07b9"],
      ["mnist_batch_9.png", 492964, "3578cf8893f90d94909250faa124d26df2a015a936bf38e93c8294ea262c74f4"],
      ["mnist_batch_10.png", 492631, "0e115b0b2618bd472aec7aca32a0614ff6804a00c91414ca1ab8926bec1d9d82"],
      ["mnist_batch_11.png", 493716, "47b3c7da91a1a6f6d2be559b7b34144a2b7098dc6e131432b0bed4607f95e5cb"],
      ["mnist_batch_12.png", 497610, "708bb164b1a0fb3ab07ebc57e63ba324af3f311d57f0849a1e105f4ae90f11ad"],
      ["mnist_batch_13.png", 490679, "708bffa630556b78d1954b66198bbb706afefce7c96268970b67c69c1a71968e"],
      ["mnist_batch_14.png", 495981, "1dae86b58155d10c39c9a1103851cc3e830ae4f1d6d8d436dcc8aea24f99eff8"],
      ["mnist_batch_15.png", 497969, "f4e1ba671eaa6cde349d21be84b53967aba199e51dc43358b4ee0defb62a4018"],
      ["mnist_batch_16.png", 493644, "1a6e9e424fab5c1ab0f6df455e8dbda94a132db99a199f27c576babc15b21317"],
      ["mnist_batch_17.png", 497062, "bc37aca4047ce38258e1cce2357d0267dd2bdce930743dd111ee9944081b5cd4"],
      ["mnist_batch_18.png", 488368, "c1a0167b5a8489408ec955a5c3b82f8b9238174ba63006758bd1d8352dac2b98"],
      ["mnist_batch_19.png", 500873, "dcc5166de8a1155640ea4afd5bd4cfef547608d3dea82aeade74bc5e03927dcd"],
      ["mnist_labels.json", 210012, "6459f608af48f94b1d7660337be2d25d2e9481107180b1443ea3e9b04afeb132"],
    ],
  },
  {
    set: "mnist-binarized", repository: "mad-ant/TheanoNADE", commit: "64bebd2f34f401be491d694c268ce2dd9e66a2a9",
    folder: "", licence: "not stated in the repository",
    credit: "LeCun, Cortes and Burges (1998); fixed binarisation of Salakhutdinov and Murray (2008) and Larochelle and Murray (2011); packed by M. Germain",
    files: [
      ["binarized_mnist.npz", 4062313, "c1c2f53ba7291fde6134348511417b3e55bfcd80357a5e91ecc7844cd0ffa2c1"],
    ],
  },
  {
    set: "fashion-mnist", repository: "radostinaaa/trend-forecasting", commit: "82c3778a5ded69c95ce757b17283feb738dd034e",
    folder: "data", licence: "MIT (Fashion-MNIST); not stated in the repository",
    credit: "Xiao, Rasul and Vollgraf (2017), Zalando Research",
    files: [
      ["fashion_mnist_subset.npz", 3127139, "0949354fe6b68dde22256b3b4390a2c8510f82d0e8ea3271f459837f3f50586f"],
    ],
  },
  {
    set: "snp805", repository: "dianamJLAB/DS6050", commit: "a44530ca526966315f03a9a8bf2083f9e72126a4",
    folder: "artificial_genomes/1000G_real_genomes", licence: "not stated in the repository",
    credit: "Yelmen et al. (2021); 1000 Genomes Project Consortium (2015)",
    files: [
      ["805_SNP_1000G_real.hapt.zip", 797415, "f580db0d9a3694ffb5cb0ae1db4c835ee3f3dd5eb49c71a6901b0984e01a6759"],
      ["805_SNP.legend", 23357, "7742730ff31480e4a2232ca5e219bbf1ec874b18e7562408768e10ec96e5e956"],
    ],
  },
  {
    set: "copula", repository: "inouye-lab/Discrete-Tree-Flows", commit: "104ab13c71cb3c0154197eab309beb96d74a08de",
    folder: "data", licence: "not stated in the repository",
    credit: "Elkady, Lim and Inouye (2022)",
    files: [
      ["coup_data_4_2.npy", 320128, "a709f1ba1167aba6cb90fcc5ba3721cbf7660d1722e72b1dd9cb5c2d44f08318"],
      ["coup_data_4_2_moderate_corr.npy", 320128, "c63c3d92bf0a7d5bab506490ec608271bdc2b18803d97f083e140ecd1d25483a"],
      ["coup_data_4_2_weak_corr.npy", 320128, "65fd1cc29e9cf1cba7d5db0ce3abc943db85536d8bee73596e425074bddf1967"],
    ],
  },
  {
    set: "macro", repository: "statsmodels/statsmodels", commit: "82c59e378bdfb5ae324006c477954879ad3e24be",
    folder: "statsmodels/datasets/macrodata", licence: "public domain (data); BSD-3-Clause (repository)",
    credit: "FRED (Federal Reserve Bank of St. Louis) and US Bureau of Labor Statistics; compiled by S. Seabold",
    files: [
      ["macrodata.csv", 17829, "d93c0d3a7a77ef83c3af14e46032bb1d02ae3a512b22ab94159a8ca226fcf708"],
    ],
  },
  {
    set: "macro", repository: "vincentarelbundock/Rdatasets", commit: "1dcc2bf5f955cc1224a3e1307256e1fe86b68dae",
    folder: "csv/AER", licence: "GPL-2.0 or GPL-3.0 (R package AER)",
    credit: "Stock and Watson (2007); AER package by Kleiber and Zeileis",
    files: [
      ["USMacroSW.csv", 22753, "a67ccabd579ca299b5974cebf27ea0ec44f027eed86344d842cb241b395f6ae8"],
    ],
  },
  {
    set: "macro", repository: "ambropo/VAR-Toolbox", commit: "7695feb9c72812e6f6f08c1288ccc8b927af0aa7",
    folder: "v3dot0/Replic/Uhlig2005", licence: "GPL-3.0 (repository)",
    credit: "Uhlig (2005); VAR Toolbox by A. Cesa-Bianchi",
    files: [
      ["Uhlig2005_Data.xlsx", 49953, "db00bb6b419e2dc61e310b15c52d62bcd523be5aa8dad3f71ba5c867e0560fca"],
    ],
  },
  {
    set: "single-cell-mdc", repository: "zpliulab/GENELink", commit: "4eb816af27f5fe0cb26f9230286401801b251129",
    folder: "Dataset/Benchmark Dataset/STRING Dataset/mDC/TFs+500", licence: "not stated in the repository",
    credit: "Shalek et al. (2014); BEELINE benchmark by Pratapa et al. (2020); STRING network; subset by Chen and Liu (2022)",
    files: [
      ["BL--ExpressionData.csv", 3413069, "f363ff9e6e752559aae56364b6a54b9ed54bcc945cb9a17a39ad11bd0c94d844"],
      ["BL--network.csv", 58202, "1a79c72d7100243c07deaa91ac9cb22805726a3197a9f318b0658205bad8bba4"],
    ],
  },
];

# Written by envyvax.inputs.generate_countries.
code: "FIN"
name: "Finland"
aliases: ["FI"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 244000, "5-9": 297000, "10-14": 313000, "15-19": 300000, "20-24": 307000, "25-29": 350000, "30-34": 357000, "35-39": 364000, "40-44": 349000, "45-49": 321000, "50-54": 342000, "55-59": 367000, "60-64": 356000, "65-69": 354000, "70-74": 352000, "75-79": 239000, "80-84": 167000, "85-89": 99000, "90-94": 46000, "95-99": 11000, "100+": 1000}

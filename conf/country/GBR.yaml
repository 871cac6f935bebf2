# Written by envyvax.inputs.generate_countries.
code: "GBR"
name: "United Kingdom"
aliases: ["GB", "UK", "Great Britain"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3652000, "5-9": 4107000, "10-14": 4124000, "15-19": 3751000, "20-24": 4031000, "25-29": 4442000, "30-34": 4552000, "35-39": 4416000, "40-44": 4192000, "45-49": 4173000, "50-54": 4581000, "55-59": 4558000, "60-64": 3975000, "65-69": 3394000, "70-74": 3336000, "75-79": 2543000, "80-84": 1722000, "85-89": 1074000, "90-94": 495000, "95-99": 143000, "100+": 21000}

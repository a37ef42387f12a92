//! The two ways to upload a picture. Neither is sent twice, since each call may store a copy.

use kaifang::{File, open_api};
use serde::{Deserialize, Serialize};

/// Uploads a JPEG or a PNG as text.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.goods.image.upload",
    response = UploadedImage,
    marks = ["image_url"],
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GoodsImageUpload {
    /// The picture in Base64, written as `data:image/png;base64,...`.
    pub image: String,
}

/// A picture that was uploaded as text.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct UploadedImage {
    /// Its address.
    pub image_url: Option<String>,
}

/// Uploads a picture as a file, to Pinduoduo's upload host.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.goods.img.upload",
    response = UploadedImg,
    marks = ["url"],
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GoodsImgUpload {
    /// The picture.
    pub file: File,
}

/// A picture that was uploaded as a file.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct UploadedImg {
    /// Its address.
    pub url: Option<String>,
}
